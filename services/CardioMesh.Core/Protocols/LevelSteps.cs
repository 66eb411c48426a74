using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Protocols;

/// <summary>
/// The abrupt and lasting changes in a channel such as power or speed. Ramps, spikes and noise are none.
/// </summary>
public static class LevelSteps
{
    private const double ShortestPlateau = 40;
    private const double NearSeconds = 20;
    private const double FarSeconds = 60;

    /// <summary>The share of a step that must be made near it. A ramp makes a third there.</summary>
    private const double LeastAbruptness = 0.6;

    /// <summary>A step stands out by this many SDs of the noise, or else makes this share of the whole range.</summary>
    private const double LeastSds = 3.5, LeastShare = 0.4;

    /// <summary>Earliest first, each at the first sample of its new level.</summary>
    public static List<WorkStep> Find(Series channel)
    {
        var plateaus = ChangePoints.Find(channel, ShortestPlateau);
        var range = plateaus.Max(plateau => plateau.Level) - plateaus.Min(plateau => plateau.Level);
        var steps = new List<WorkStep>();
        foreach (var (before, after) in plateaus.Zip(plateaus.Skip(1)))
        {
            var time = Split(channel, after.From, before.Level, after.Level);
            var near = Level(time, NearSeconds) - Level(time, -NearSeconds);
            var from = Level(time, -Math.Min(FarSeconds, before.Seconds));
            var to = Level(time, Math.Min(FarSeconds, after.Seconds));
            var standsOut = Math.Abs(to - from) > Math.Min(LeastSds * (before.Sd + after.Sd) / 2, LeastShare * range);
            if (standsOut && Math.Min(near / (after.Level - before.Level), near / (to - from)) > LeastAbruptness)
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
        var first = Interpolation.CountBefore(channel.Times, near - NearSeconds);
        var end = Interpolation.CountUpTo(channel.Times, near + NearSeconds);
        var (best, least, error) = (near, double.MaxValue, 0.0);
        for (var i = first; i < end; i++)
        {
            (best, least) = error < least ? (channel.Times[i], error) : (best, least);
            error += Math.Abs(channel.Values[i] - from) - Math.Abs(channel.Values[i] - to);
        }

        return best;
    }
}
