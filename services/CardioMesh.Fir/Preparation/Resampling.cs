using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Fir.Preparation;

/// <summary>Evenly spaced times.</summary>
internal readonly record struct Grid(double Start, double Step, int Count)
{
    /// <summary>The share of a step within which a time counts as on the grid, since files round their times.</summary>
    public const double Slack = 1e-4;

    public double TimeAt(int index) => Start + index * Step;

    /// <summary>How many points lie before a time.</summary>
    public int CountBefore(double time) => (int)Math.Clamp(Math.Ceiling((time - Start) / Step - Slack), 0, Count);

    /// <summary>How many points lie at or before a time.</summary>
    public int CountUpTo(double time) => (int)Math.Clamp(Math.Floor((time - Start) / Step + Slack) + 1, 0, Count);
}

/// <summary>A channel with its usual pace, ready to be put on a grid.</summary>
internal sealed class Resampling(Series series)
{
    public Series Series => series;

    /// <summary>The median time between samples. Infinite for a lone sample.</summary>
    public double Interval { get; } = ArrayStatistics.MedianInplace(
        [.. series.Times.Zip(series.Times.Skip(1), (time, next) => next - time).Where(interval => interval > 0)
            .DefaultIfEmpty(double.PositiveInfinity)]);

    /// <summary>The first sample of each pair that lies too far apart.</summary>
    /// <param name="maxGap">Default: ten usual intervals or ten steps.</param>
    public IEnumerable<int> Gaps(double? maxGap, double step)
    {
        var longest = maxGap ?? 10 * Math.Max(Interval, step);
        return Enumerable.Range(0, series.Count - 1).Where(i => series.Times[i + 1] - series.Times[i] > longest);
    }

    /// <summary>
    /// Interpolated or, where the samples are denser than the grid, averaged so that none is wasted or aliased.
    /// </summary>
    /// <param name="leading">Whether a value stands for the step that follows its time, as an input's does.</param>
    public double[] Linear(Grid grid, bool leading)
    {
        if (Interval > grid.Step / 1.5)
        {
            return series.At(Interpolation.Grid(grid.Start, grid.Step, grid.Count));
        }

        return leading
            ? Held(grid, series.Values[0])
            : Means(grid with { Start = grid.Start - grid.Step / 2 }, series.Values[0], held: false);
    }

    /// <summary>The mean over each step of a signal that keeps each value until the next.</summary>
    public double[] Held(Grid grid, double before) => Means(grid, before, held: true);

    private double[] Means(Grid grid, double before, bool held)
    {
        var (times, values, means) = (series.Times, series.Values, new double[grid.Count]);
        var next = Interpolation.CountUpTo(times, grid.Start);
        for (var i = 0; i < means.Length; i++)
        {
            var (from, end) = (grid.TimeAt(i), grid.TimeAt(i + 1));
            var (first, area) = (ValueAt(from), 0.0);
            for (; next < times.Length && times[next] <= end; from = times[next++])
            {
                area += (times[next] - from) * (ValueAt((from + times[next]) / 2) - first);
            }

            means[i] = first + (area + (end - from) * (ValueAt((from + end) / 2) - first)) / grid.Step;
        }

        return means;

        double ValueAt(double time) =>
            next == 0 ? before
            : held || next == times.Length || times[next] == times[next - 1] ? values[next - 1]
            : double.Lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
    }
}
