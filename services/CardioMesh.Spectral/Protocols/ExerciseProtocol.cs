using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Spectral.Protocols;

/// <summary>A stretch at one level. Times are seconds from the start of the warm-up.</summary>
/// <param name="Period">Counted from 1, or 0 in the warm-up.</param>
public readonly record struct ProtocolStep(double Start, double Duration, double Level, int Period);

/// <summary>A pseudorandom test as it is performed: the end of the sequence as a warm-up, then whole periods.</summary>
public sealed class ExerciseProtocol
{
    /// <summary>Seconds. It also keeps a metronome's file far below the 4 GiB that WAV can hold.</summary>
    private const int Longest = 6 * 3600;

    private readonly double[] levels;

    /// <param name="levels">
    /// What units of 0, 1 and 2 stand for. Default: 25 and 100 W, or 105, 135 and 75 a minute.
    /// </param>
    /// <param name="periods">Default: 2 of a PRBS, 1 of a PRTS.</param>
    /// <param name="warmUp">Seconds. Default: the sequence's usual.</param>
    /// <exception cref="Core.RefusalException">An option is out of range.</exception>
    public ExerciseProtocol(Pseudorandom sequence, double[]? levels = null, int? periods = null, double? warmUp = null)
    {
        Sequence = sequence;
        this.levels = levels ?? (sequence.IsTernary ? [105, 135, 75] : [25, 100]);
        (Periods, WarmUp) = (periods ?? (sequence.IsTernary ? 1 : 2), warmUp ?? sequence.WarmUp);
        WholeWithin("unit", sequence.UnitSeconds, 1, 600, "s");
        WholeWithin("periods", Periods, 1, 1000);
        WholeWithin("warm_up", WarmUp, 0, Longest, "s");
        Require(
            Duration <= Longest,
            "periods",
            $"The test would last {Duration:N0} s, over 6 hours. Lower `periods` or `unit`.");
        Require(
            this.levels.Length == sequence.Register.Base && this.levels.Distinct().Count() == this.levels.Length
                && this.levels.All(level => level is >= 0 and <= 5000),
            "levels",
            $"`levels` takes {sequence.Register.Base} different numbers from 0 to 5,000.");
        Require(
            !sequence.IsTernary || (this.levels[1] - this.levels[0]) * (this.levels[2] - this.levels[0]) < 0,
            "levels",
            "The first of a PRTS's `levels` is the middle one, as in 105,135,75. Put it first.");
    }

    public Pseudorandom Sequence { get; }

    public int Periods { get; }

    /// <summary>Seconds, and so the start of the first analysed period.</summary>
    public double WarmUp { get; }

    /// <summary>Seconds.</summary>
    public double Duration => WarmUp + Periods * Sequence.Period;

    /// <summary>A PRTS excites no even harmonic only if its outer levels are as far from the middle one.</summary>
    public bool IsSymmetric => !Sequence.IsTernary || Math.Abs(levels[1] + levels[2] - 2 * levels[0]) < 1e-9;

    public double LevelAt(double time) => levels[Sequence.LevelAt(time - WarmUp)];

    /// <summary>One for each unit. The first is shorter where the warm-up begins inside a unit.</summary>
    public IEnumerable<ProtocolStep> Steps()
    {
        var (unit, units) = (Sequence.UnitSeconds, Sequence.Units.Count);
        for (var index = -(int)Math.Ceiling(WarmUp / unit); index < Periods * units; index++)
        {
            var (start, end) = (Math.Max(0, WarmUp + index * unit), WarmUp + (index + 1) * unit);
            yield return new(start, end - start, levels[Sequence.LevelOf(index)], index < 0 ? 0 : index / units + 1);
        }
    }

    /// <summary>When the level changes, and by how much.</summary>
    public IEnumerable<(double Time, double Size)> Changes() =>
        Steps().Zip(Steps().Skip(1), (before, step) => (Time: step.Start, Size: step.Level - before.Level))
            .Where(change => change.Size != 0);

    /// <summary>The level in each second.</summary>
    public Series ToSeries(string channel)
    {
        var times = Interpolation.Grid(0, 1, (int)Duration);
        return new Series(channel, StandardChannels.UnitOf(channel) ?? "", times, Array.ConvertAll(times, LevelAt));
    }
}
