using CardioMesh.Core.Protocols;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Spectral.Periods;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Spectral.Gains;

/// <summary>Which harmonics an input excites: by its protocol where that is known, or else by their size.</summary>
internal sealed class Excitation(Schedule schedule, string input, Pseudorandom? protocol, double[] meanInput)
{
    /// <summary>Of the largest harmonic: over what a measured PRTS leaks, and under a square wave's third.</summary>
    private const double LeastShare = 0.3;

    /// <summary>A band may begin this share below the first harmonic, as 2.2 mHz does under a PRBS's 2.22.</summary>
    private const double BandTolerance = 0.015;

    private readonly int period = schedule.Period;

    private int Highest => Math.Min(MngAnalysis.MaxHarmonic, period / 4);

    private double[] Amplitudes =>
        field ??= [.. new Harmonics(period, Highest).Of(meanInput).Select(term => term.Magnitude)];

    /// <summary>Well above what rounding or the sensor's second-by-second noise would give.</summary>
    private double Floor => field > 0 ? field : field = Math.Max(
        LeastShare * Amplitudes.Max(),
        10 * meanInput.Zip(meanInput.Skip(1), (value, next) => Math.Abs(next - value)).Median() / Math.Sqrt(period)
            + 1e-9 * meanInput.Max(Math.Abs) + 1e-30);

    public static Excitation Of(Schedule schedule, Series input, Notices notices, CancellationToken cancellation)
    {
        var mean = schedule.Mean(input);
        var protocol = ProtocolSearch.Find([.. mean, .. mean], 0, schedule.Period, cancellation)?.Protocol;
        if (protocol is null)
        {
            notices.Check(
                "UNKNOWN_PROTOCOL",
                $"'{input.Name}' follows no PRBS or PRTS of {schedule.Period} s, so only harmonics with "
                + $"{LeastShare:0%} of the largest amplitude count as excited. If it should, "
                + "check `period` and `starts`.");
        }

        return new Excitation(schedule, input.Name, protocol, mean);
    }

    /// <exception cref="Core.RefusalException">The input does not excite what the band needs.</exception>
    public Band Band(MngOptions options, Notices notices)
    {
        int[] excited = [.. Enumerable.Range(1, Highest).Where(Excites)];
        if (options.Harmonics.Prepend(1).Except(excited).ToList() is [var missing, ..])
        {
            var why = missing == 1 ? "Check `input`, `period` and `starts`."
                : $"Choose `harmonics` from: {string.Join(", ", excited.Skip(1).Take(10))}.";
            throw Refusals.NoEnergy(input, missing, why);
        }

        if (options.Band != "harmonics")
        {
            return Interpolated(options.Band, excited, notices);
        }

        var last = NormalizedGain.LastHarmonic(period);
        int[] numbers = options.Harmonics.Count > 0
            ? [1, .. options.Harmonics]
            : [.. excited.Where(number => number <= last)];
        if (numbers.Length < 2)
        {
            throw Refusals.BandNotCovered(
                $"'{input}' has no energy at any harmonic of {period} s after the first, up to 0.01 Hz. "
                + "Check `period`, or choose higher ones with `harmonics`.");
        }

        if (numbers[^1] > last)
        {
            notices.Note(
                "HIGH_HARMONIC",
                $"Harmonic {numbers[^1]} is over 0.01 Hz, where oxygen uptake may no longer respond linearly.");
        }

        return new Band(period, numbers);
    }

    public PeriodicProtocol Describe() => new()
    {
        Kind = protocol?.Name ?? "other",
        Period = period,
        Unit = protocol?.UnitSeconds ?? 0,
        Stages = protocol?.Register.Stages ?? 0,
        Standard = protocol?.IsStandard ?? false,
        Bouts = { schedule.Bouts },
        PeriodCount = schedule.Cuts.Count,
    };

    private bool Excites(int harmonic) => protocol?.Excites(harmonic) ?? Amplitudes[harmonic - 1] >= Floor;

    private Band Interpolated(string name, int[] excited, Notices notices)
    {
        var grid = name == "common" ? Gains.Band.Common : Gains.Band.Daily;
        var count = Array.FindIndex(excited, number => number >= grid[^1] * period - 1e-9) + 1;
        var first = 1.0 / period;
        if (count == 0 || first > grid[0] * (1 + BandTolerance))
        {
            throw Refusals.BandNotCovered(
                $"The harmonics that '{input}' excites do not span the {1000 * grid[0]:0.#} to "
                + $"{1000 * grid[^1]:0.#} mHz "
                + $"of `band` {name}. Use `band` harmonics.");
        }

        if (first > grid[0] + 1e-12)
        {
            notices.Note(
                "BAND_EDGE",
                $"The first harmonic, at {1000 * first:0.##} mHz, stands in for the band's {1000 * grid[0]:0.#} mHz.");
        }

        return new Band(period, excited[..count], grid);
    }
}
