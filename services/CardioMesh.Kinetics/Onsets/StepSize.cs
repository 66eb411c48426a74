using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Onsets;

/// <summary>The size of the step in watts, and what the power channel says against the onsets.</summary>
internal static class StepSize
{
    private const double LeadSeconds = 60;
    private const double SmallestWatts = 5;

    /// <summary>Negative in recovery. Null where it is not given and the power channel shows no clean step.</summary>
    public static double? Of(KineticsOptions options, double windowEnd, KineticsInput input, List<string> warnings)
    {
        if (options.HasStepWatts)
        {
            return options.Direction is "on" ? Math.Abs(options.StepWatts) : -Math.Abs(options.StepWatts);
        }

        if (input.Find("power") is not { } power)
        {
            return null;
        }

        double[] sizes =
            [.. options.Onsets.Select(onset => Level(onset, 0, windowEnd) - Level(onset, -LeadSeconds, 0))];
        var (size, tolerance) = (sizes.Average(), 0.15 * Math.Abs(sizes.Average()));
        if (!(Math.Abs(size) >= SmallestWatts))
        {
            return null;
        }

        var tenth = windowEnd / 10;
        var drifts =
            from onset in options.Onsets
            from part in Enumerable.Range(1, 9)
            select Level(onset, part * tenth, (part + 1) * tenth) - Level(onset, 0, windowEnd);
        if (drifts.Any(drift => Math.Abs(drift) > tolerance))
        {
            warnings.Add(
                "The power is not constant in the window, so this is no step response. Check `onsets` and `duration`.");
            return null;
        }

        if (sizes.Any(other => Math.Abs(other - size) > tolerance))
        {
            warnings.Add(
                $"The steps differ, from {sizes.Min():0} to {sizes.Max():0} W. Pool only repeats of one step.");
        }

        return size;

        // The median, or the last value where the channel is sent only when it changes; NaN before its first sample.
        double Level(double onset, double from, double to)
        {
            var first = Interpolation.CountUpTo(power.Times, onset + from);
            var end = Interpolation.CountBefore(power.Times, onset + to);
            return end == 0 ? double.NaN : power.Values[Math.Min(first, end - 1)..end].Median();
        }
    }
}
