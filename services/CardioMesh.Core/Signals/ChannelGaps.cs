using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

/// <summary>Finds the gaps in a channel as its samples arrive, whatever its rate.</summary>
public static class ChannelGaps
{
    // The typical step follows about this many steps, and is not trusted before the first few.
    private const int Memory = 32;
    private const int StepsToLearn = 5;

    /// <summary>The longest step, in seconds, that is not a gap.</summary>
    public static double LongestStep(ChannelExtent extent) =>
        GapRule.Scaled(extent.TypicalStep, intervals: 5, leastSeconds: 1).LongestStep;

    /// <summary>A dropout shows in all of a source's channels, so the one with the most gaps speaks for it.</summary>
    public static long CountIn(Source source)
    {
        var most = 0L;
        for (var i = 0; i < source.Channels.Count; i++)
        {
            most = Math.Max(most, source.Channels[i].GapCount);
        }

        return most;
    }

    /// <param name="step">Seconds since the previous sample.</param>
    /// <param name="earlierSamples">How many came before this one.</param>
    public static void Observe(ChannelExtent extent, double step, long earlierSamples)
    {
        if (step <= 0)
        {
            return;
        }

        if (earlierSamples > StepsToLearn && extent.TypicalStep > 0 && step > LongestStep(extent))
        {
            extent.GapCount++;
            extent.LongestGap = Math.Max(extent.LongestGap, step);

            // One gap hardly moves the mean, but a lasting change of rate soon does.
            step = LongestStep(extent);
        }

        var weight = extent.TypicalStep > 0 ? 1.0 / Math.Min(earlierSamples, Memory) : 1;
        extent.TypicalStep += weight * (step - extent.TypicalStep);
    }
}
