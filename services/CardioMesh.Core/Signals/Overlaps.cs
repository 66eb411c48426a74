using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Signals;

/// <summary>Time for which one segment of a channel has samples, although an earlier segment has them too.</summary>
/// <param name="FirstSample">The index of the segment's first sample, which follows a step backwards.</param>
/// <param name="Start">Where the overlap begins, in seconds.</param>
public readonly record struct ClockOverlap(int FirstSample, double Start, double Seconds)
{
    /// <summary>A clock that was put right steps back by less than this. One that restarted goes further.</summary>
    public const double LongestStepBack = 10;

    /// <summary>Whether sorting the samples by time would shuffle two different stretches of the recording.</summary>
    public bool IsRestart => Seconds > LongestStepBack;
}

/// <summary>
/// Finds where samples that came out of order cover the same time twice. A back-fill does not: it lands where the
/// other samples have left a hole.
/// </summary>
public static class Overlaps
{
    /// <summary>One missing sample doubles a step, so a step of this many usual ones is taken for a hole.</summary>
    private const double UsualStepsInHole = 1.75;

    /// <summary>One for each segment that overlaps an earlier one, in order of time.</summary>
    public static List<ClockOverlap> Within(Signal signal) => IsInOrder(signal)
        ? []
        : [
            .. Between(StretchesOf(signal))
                .Where(shared => shared.To > shared.From)
                .GroupBy(shared => shared.Owner)
                .Select(segment => new ClockOverlap(
                    segment.Key, segment.Min(shared => shared.From), segment.Sum(shared => shared.To - shared.From))),
        ];

    /// <summary>Whether two of these signals ever measure at once.</summary>
    public static bool AnyAmong(IEnumerable<Signal> signals) =>
        Between(signals.SelectMany((signal, index) => StretchesOf(signal).Select(one => one with { Owner = index })))
            .Any();

    public static bool IsInOrder(Signal signal)
    {
        for (var i = 1; i < signal.Times.Count; i++)
        {
            if (signal.Times[i] < signal.Times[i - 1])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>What stretches of different owners have in common, each under the later of its two owners.</summary>
    private static IEnumerable<Stretch> Between(IEnumerable<Stretch> stretches)
    {
        var furthest = new Stretch(double.NegativeInfinity, double.NegativeInfinity, Owner: -1);
        foreach (var next in stretches.OrderBy(one => one.From).ThenByDescending(one => one.To))
        {
            if (next.From < furthest.To && next.Owner != furthest.Owner)
            {
                yield return new(next.From, Math.Min(next.To, furthest.To), Math.Max(next.Owner, furthest.Owner));
            }

            furthest = next.To > furthest.To ? next : furthest;
        }
    }

    /// <summary>The runs of samples without a hole, each owned by the first sample of its segment.</summary>
    private static IEnumerable<Stretch> StretchesOf(Signal signal)
    {
        var count = Math.Min(signal.Values.Count, signal.Regular is null ? signal.Times.Count : int.MaxValue);
        double[] steps = [.. Enumerable.Range(1, Math.Max(count - 1, 0)).Select(StepTo).Where(step => step > 0)];
        var hole = steps.Length > 0 ? UsualStepsInHole * ArrayStatistics.MedianInplace(steps) : 0;
        for (var (first, segment, i) = (0, 0, 1); i <= count; i++)
        {
            if (i == count || StepTo(i) < 0 || StepTo(i) > hole)
            {
                yield return new(signal.TimeAt(first), signal.TimeAt(i - 1), segment);
                (first, segment) = (i, i < count && StepTo(i) < 0 ? i : segment);
            }
        }

        double StepTo(int index) => signal.TimeAt(index) - signal.TimeAt(index - 1);
    }

    private readonly record struct Stretch(double From, double To, int Owner);
}
