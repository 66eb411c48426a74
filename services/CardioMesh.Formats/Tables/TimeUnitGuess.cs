using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Tells the unit of bare times from their size, where the header does not.</summary>
/// <param name="channels">The table's standard channels, each of which has its usual rates.</param>
internal sealed class TimeUnitGuess(HashSet<string> channels)
{
    /// <summary>Seconds. Anything later counts from 1970 or 1900, not from the start of a test.</summary>
    public const double EarliestDate = 5e8;

    // About six minutes, as a fraction of a day.
    private const double LongestDayStep = 0.004;

    public bool HasBreaths { get; } = channels.Overlaps(["vo2", "vo2_kg", "vco2", "ve"]);

    /// <summary>Whether the decimals are many and all below .60, as when 1.30 is written for 1:30.</summary>
    public static bool LooksLikeMinutesAndSeconds(SampleBuffer minutes)
    {
        var sample = minutes.SortedSample();
        var hundredths = sample.Select(value => Math.Round(Math.Abs(value) % 1 * 100, 6)).ToHashSet();
        return hundredths.Count >= 4 && sample[^1] - sample[0] > 2
            && hundredths.All(value => value < 60 && value % 1 == 0);
    }

    public TimeUnit Choose(TimeUnit? stated, SampleBuffer times)
    {
        var (step, last) = (times.TypicalStep() ?? double.NaN, times[times.Length - 1]);
        var isWaveform = channels.Contains("bp");
        var isBeatWise = !isWaveform && (HasBreaths || channels.Overlaps(["hr", "sbp"]));
        if (stated is { Seconds: not null })
        {
            // A cell that lost its time format shows a day's fraction, whatever the unit row still says.
            var isFraction = last is > 0 and < 1 && step < LongestDayStep && isBeatWise;
            return isFraction && (stated == TimeUnit.Second || stated == TimeUnit.Minute) ? TimeUnit.Day : stated;
        }

        return last switch
        {
            > 1e17 => TimeUnit.Nanosecond,
            > 1e14 => TimeUnit.Microsecond,
            > 1e11 => TimeUnit.Millisecond,
            > EarliestDate => TimeUnit.Second,
            (>= 0 and < 2) or (> 30_000 and < 70_000) when step < LongestDayStep
                && (isBeatWise || stated is not null) => TimeUnit.Day,
            < 240 when HasBreaths && step <= 0.5 => TimeUnit.Minute,
            _ when isWaveform && step is >= 1 and <= 20 && times.Length > 500 => TimeUnit.Millisecond,
            _ when isBeatWise && step >= 250 && (step >= 1000 && HasBreaths || step % 60 != 0) => TimeUnit.Millisecond,
            _ => TimeUnit.Second,
        };
    }
}
