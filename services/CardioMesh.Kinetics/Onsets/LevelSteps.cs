using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Onsets;

/// <summary>
/// The abrupt and lasting changes in a channel such as power or speed. Ramps, spikes and noise are none.
/// </summary>
internal static class LevelSteps
{
    private const double NearSeconds = 20;
    private const double FarSeconds = 60;

    /// <summary>The least step, as a share of the largest jump.</summary>
    private const double SmallestShare = 0.1;

    /// <summary>Earliest first, each at the first sample of its new level.</summary>
    public static List<WorkStep> Find(Series channel)
    {
        var (times, jumps) = (channel.Times, Jumps(channel));
        var least = SmallestShare * jumps.Max(Math.Abs);
        var passed = new bool[channel.Count];
        var steps = new List<WorkStep>();
        var candidates = Enumerable.Range(1, channel.Count - 1).Where(i => Math.Abs(jumps[i]) > least);
        foreach (var i in candidates.OrderByDescending(i => Math.Abs(jumps[i])).Where(i => !passed[i]))
        {
            var (first, end) = Around(times, i, NearSeconds);
            passed.AsSpan(first..end).Fill(true);

            (first, end) = Around(times, i, FarSeconds);
            var (before, after) = (channel.Values[first..i], channel.Values[i..end]);
            var step = new WorkStep(times[i], jumps[i] > 0, before.Median(), after.Median());
            var unsteadiness = before.InterquartileRange() + after.InterquartileRange();
            if (jumps[i] / (step.To - step.From) is > 0.7 and < 1.4 && step.Size > 1.5 * unsteadiness)
            {
                steps.Add(step);
            }
        }

        return [.. steps.OrderBy(step => step.Time)];
    }

    /// <summary>The mean from each sample on less the mean before it, which peaks at a step.</summary>
    private static double[] Jumps(Series channel)
    {
        var sums = new double[channel.Count + 1];
        for (var i = 0; i < channel.Count; i++)
        {
            sums[i + 1] = sums[i] + (channel.Values[i] - channel.Values[0]);
        }

        var jumps = new double[channel.Count];
        for (var i = 1; i < jumps.Length; i++)
        {
            var (first, end) = Around(channel.Times, i, NearSeconds);
            jumps[i] = (sums[end] - sums[i]) / (end - i) - (sums[i] - sums[first]) / (i - first);
        }

        return jumps;
    }

    /// <summary>The samples within some seconds of one, and at least the one before it.</summary>
    private static (int First, int End) Around(double[] times, int index, double seconds) =>
        (Math.Min(Interpolation.CountUpTo(times, times[index] - seconds), index - 1),
            Interpolation.CountUpTo(times, times[index] + seconds));
}
