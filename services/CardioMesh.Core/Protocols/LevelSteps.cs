using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Protocols;

/// <summary>
/// The abrupt and lasting changes in a channel such as power or speed. Ramps, spikes and noise are none.
/// </summary>
public static class LevelSteps
{
    private const double ShortestPlateau = 20;
    private const double NearSeconds = 20;
    private const double FarSeconds = 60;

    /// <summary>The share of a step that must be made near it. A ramp makes a third there.</summary>
    private const double LeastAbruptness = 0.6;

    /// <summary>Earliest first, each at the first sample of its new level.</summary>
    public static List<WorkStep> Find(Series channel)
    {
        var plateaus = ChangePoints.Find(channel, ShortestPlateau);
        var steps = new List<WorkStep>();
        foreach (var (before, after) in plateaus.Zip(plateaus.Skip(1)))
        {
            var time = Split(channel, after.From, before.Level, after.Level);
            var near = Level(time, NearSeconds) - Level(time, -NearSeconds);
            var from = Level(time, -Math.Min(FarSeconds, before.Seconds));
            var to = Level(time, Math.Min(FarSeconds, after.Seconds));
            if (near / (after.Level - before.Level) > LeastAbruptness && near / (to - from) > LeastAbruptness)
            {
                steps.Add(new WorkStep(time, to > from, from, to));
            }
        }

        return steps;

        // The median over time, so that a set point that is sent once counts for as long as it holds.
        double Level(double time, double seconds) =>
            Resampler.ZeroOrderHold.Resample(channel, new(time + seconds / 40, seconds / 20, 20)).Median();
    }

    /// <summary>The sample near a change from which on the new level fits best, by absolute error.</summary>
    private static double Split(Series channel, double near, double from, double to)
    {
        var first = Interpolation.CountBefore(channel.Times, near - ShortestPlateau / 2);
        var end = Interpolation.CountUpTo(channel.Times, near + ShortestPlateau / 2);
        var (best, least, error) = (near, double.MaxValue, 0.0);
        for (var i = first; i < end; i++)
        {
            (best, least) = error < least ? (channel.Times[i], error) : (best, least);
            error += Math.Abs(channel.Values[i] - from) - Math.Abs(channel.Values[i] - to);
        }

        return best;
    }
}
