using System.Numerics.Tensors;

namespace CardioMesh.Tilt.Beats;

/// <summary>The shape around one upstroke. Pressures are in mmHg.</summary>
/// <param name="Foot">Seconds at which the steepest tangent meets the diastolic level.</param>
internal readonly record struct Pulse(double Foot, double Systolic, double Diastolic)
{
    private const int FootTicks = 20;
    private const int FallTicks = 60;

    /// <summary>The share of its height that a pulse gives back soon after its peak, and a step does not.</summary>
    private const double Fall = 0.25;

    /// <returns>Null for a step, and for a pulse that an end of the trace cuts off.</returns>
    public static Pulse? Around(PressureTrace trace, long upstroke)
    {
        var steepest = upstroke - 6;
        for (var tick = steepest; tick <= upstroke + 6; tick++)
        {
            steepest = trace.SlopeAt(tick) > trace.SlopeAt(steepest) ? tick : steepest;
        }

        var diastolic = TensorPrimitives.Min(trace.Between(steepest - FootTicks, steepest));
        var foot = steepest - Math.Min((trace[steepest] - diastolic) / trace.SlopeAt(steepest), FootTicks);
        if (!(foot > trace.First + 3))
        {
            return null;
        }

        var systolic = trace[steepest];
        foreach (var pressure in trace.Between(steepest, steepest + FallTicks))
        {
            systolic = Math.Max(systolic, pressure);
            var fall = Fall * (systolic - diastolic);
            if (pressure < systolic - fall)
            {
                // The smoothing overshoots at a sharp step, which looks like a fall but is followed by a plateau.
                var isStep = trace.RangeOf(upstroke + 8, upstroke + 45) < fall;
                return isStep ? null : new Pulse(PressureTrace.Seconds(foot), systolic, diastolic);
            }
        }

        return null;
    }
}
