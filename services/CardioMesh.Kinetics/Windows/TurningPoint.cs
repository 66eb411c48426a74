using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Windows;

/// <summary>Where a NIRS signal leaves the dip that the muscle pump causes in the first seconds of exercise.</summary>
internal static class TurningPoint
{
    private const double LatestSeconds = 30;
    private const double SmoothingSeconds = 1;

    /// <summary>
    /// The last moment at which the smoothed signal is within its noise of its extreme. Without a dip that is still the
    /// foot of the rise, where the extreme itself could lie anywhere before it.
    /// </summary>
    public static double Find(Breath[] breaths, bool rises)
    {
        Breath[] early = [.. breaths.Where(breath => breath.Time is > 0 and <= LatestSeconds).OrderBy(b => b.Time)];
        if (early.Length < 5)
        {
            throw Refusals.NoBreak("turning point");
        }

        var points = new FitPoints(early.Times(), early.Values(), null).Condense(maxCount: 600);
        double[] values = [.. points.Values.Select(value => rises ? value : -value)];
        var neighbours = Array.ConvertAll(points.Times, time =>
        {
            var first = Interpolation.CountBefore(points.Times, time - SmoothingSeconds);
            return values[first..Interpolation.CountUpTo(points.Times, time + SmoothingSeconds)];
        });
        var smooth = Array.ConvertAll(neighbours, near => near.Average());

        // Second differences cancel the trend. They have six times the noise's variance.
        var bends = values.Skip(2).Select((value, i) => Math.Abs(value - 2 * values[i + 1] + values[i]));
        var noise = 1.4826 * bends.Median() / Math.Sqrt(6 * neighbours.Average(near => near.Length));
        var foot = smooth.Min() + 3 * noise;
        return points.Times[Array.FindLastIndex(smooth, value => value <= foot)];
    }
}
