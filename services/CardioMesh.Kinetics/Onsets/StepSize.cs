using CardioMesh.Core.Results;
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
    public static double? Of(KineticsOptions options, double windowEnd, Steps steps, Notices warnings)
    {
        if (options.HasStepWatts)
        {
            return options.Direction is "on" ? Math.Abs(options.StepWatts) : -Math.Abs(options.StepWatts);
        }

        if (!steps.Have("power"))
        {
            return null;
        }

        double[] sizes =
            [.. steps.Repeats.Select(repeat => Level(repeat, 0, windowEnd) - Level(repeat, -LeadSeconds, 0))];
        var (size, tolerance) = (sizes.Average(), 0.15 * Math.Abs(sizes.Average()));
        if (!(Math.Abs(size) >= SmallestWatts))
        {
            return null;
        }

        // Measured power wanders, most of all while the rider finds the new load.
        var tenth = windowEnd / 10;
        var unsteadiness = steps.Repeats.Average(repeat => Samples(repeat, 0, windowEnd).InterquartileRange());
        var drifts =
            from repeat in steps.Repeats
            from part in Enumerable.Range(1, 9)
            select Level(repeat, part * tenth, (part + 1) * tenth) - Level(repeat, 0, windowEnd);
        if (drifts.Any(drift => Math.Abs(drift) > tolerance + unsteadiness))
        {
            warnings.Check(
                "WORK_RATE_NOT_CONSTANT",
                "The power is not constant in the window, so this is no step response. Check `onsets` and `duration`.");
            return null;
        }

        if (sizes.Any(other => Math.Abs(other - size) > tolerance))
        {
            warnings.Check(
                "STEPS_DIFFER",
                $"The steps differ, from {sizes.Min():0} to {sizes.Max():0} W. Pool only repeats of one step.");
        }

        return size;

        double Level(Repeat repeat, double from, double to) => Samples(repeat, from, to).Median();

        // The last value where the channel is sent only when it changes, and none before its first sample.
        double[] Samples(Repeat repeat, double from, double to)
        {
            var power = repeat.Input.Require("power");
            var first = Interpolation.CountUpTo(power.Times, repeat.Onset + from);
            var end = Interpolation.CountBefore(power.Times, repeat.Onset + to);
            return end == 0 ? [] : power.Values[Math.Min(first, end - 1)..end];
        }
    }
}
