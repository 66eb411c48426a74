using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Tells the unit of bare times from their size, where the header does not.</summary>
internal static class TimeUnitGuess
{
    /// <summary>Seconds. Anything later counts from 1970 or 1900, not from the start of a test.</summary>
    public const double EarliestDate = 5e8;

    public static bool HasBreaths(IReadOnlySet<string> channels) => channels.Overlaps(["vo2", "vo2_kg", "vco2", "ve"]);

    public static TimeUnit Choose(TimeUnit? stated, SampleBuffer times, IReadOnlySet<string> channels)
    {
        var (step, last) = (times.TypicalStep() ?? double.NaN, times[times.Length - 1]);
        var hasBreaths = HasBreaths(channels);

        // A cell that lost its time format shows a day's fraction, whatever the unit row still says.
        var isDayFraction = last is >= 0 and < 2 && step < 0.004 && (hasBreaths || stated is { Seconds: null });
        if (stated is { Seconds: not null })
        {
            return isDayFraction && last < 1 && (stated == TimeUnit.Second || stated == TimeUnit.Minute) ? TimeUnit.Day : stated;
        }

        var isBeatWise = hasBreaths || channels.Overlaps(["hr", "sbp"]);
        return last switch
        {
            _ when isDayFraction => TimeUnit.Day,
            > 1e17 => TimeUnit.Of("ns")!,
            > 1e14 => TimeUnit.Of("us")!,
            > 1e11 => TimeUnit.Millisecond,
            > EarliestDate => TimeUnit.Second,
            > 30_000 and < 70_000 when step < 0.004 && (isBeatWise || stated is not null) => TimeUnit.Day,
            < 2 when step < 0.001 && isBeatWise && !channels.Contains("bp") => TimeUnit.Day,
            < 240 when hasBreaths && step <= 0.5 => TimeUnit.Minute,
            _ when channels.Contains("bp") && step is >= 1 and <= 20 && times.Length > 500 => TimeUnit.Millisecond,
            _ when isBeatWise && step >= 250 && (hasBreaths || step % 60 != 0) => TimeUnit.Millisecond,
            _ => TimeUnit.Second,
        };
    }
}
