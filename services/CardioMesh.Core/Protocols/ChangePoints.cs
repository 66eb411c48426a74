using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Protocols;

/// <summary>A stretch over which a channel keeps to one level. Times are seconds from the recording's start.</summary>
/// <param name="Sd">A robust standard deviation of the channel about that level.</param>
public readonly record struct Plateau(double From, double To, double Level, double Sd)
{
    public double Seconds => To - From;
}

/// <summary>
/// Cuts a noisy channel such as power, speed or angle into plateaus. It starts from single seconds, and joins the
/// neighbours whose joining adds least to the sum of squares (Ward's rule) until all that remain are long and distinct.
/// </summary>
public static class ChangePoints
{
    private const int MaxPoints = 200_000;

    /// <summary>The least difference between plateaus, as a share of the channel's range.</summary>
    private const double SmallestShare = 0.1;

    /// <summary>The same in standard deviations of the noise, which wanders and so averages out only slowly.</summary>
    private const double SmallestInSds = 1.5;

    /// <summary>Earliest first, without gaps between them. A ramp comes out as a staircase.</summary>
    public static List<Plateau> Find(Series channel, double shortestSeconds)
    {
        var span = channel.Times[^1] - channel.Times[0];
        var step = Math.Max(1, span / MaxPoints);
        var grid = new TimeGrid(channel.Times[0], step, (int)(span / step) + 1);
        var values = new Resampler { Holds = true, Aperture = Aperture.FollowingStep }.Resample(channel, grid);

        // Dropouts and surges of a few seconds are no change of level.
        var smooth = MedianFilter.Apply(values, 5);
        var range = smooth.Percentile(98) - smooth.Percentile(2);
        var least = Math.Max(SmallestShare * range, SmallestInSds * NoiseSd(smooth));
        return [.. Join(smooth, shortestSeconds / step, least).Select(Describe)];

        Plateau Describe(Run run)
        {
            var inside = values[run.First..run.End];
            var sd = inside.InterquartileRange() / 1.349;
            return new(grid.TimeAt(run.First), grid.TimeAt(run.End), inside.Median(), sd);
        }
    }

    /// <summary>From differences over ten seconds, of which few straddle a step.</summary>
    private static double NoiseSd(double[] values) => values.Length <= 10
        ? 0
        : 1.4826 * values.Skip(10).Zip(values, (later, earlier) => Math.Abs(later - earlier)).Median() / Math.Sqrt(2);

    private static LinkedList<Run> Join(double[] values, double shortest, double least)
    {
        var runs = new LinkedList<Run>(values.Select((value, index) => new Run(index, index + 1, value)));
        var pairs = new PriorityQueue<(LinkedListNode<Run> Node, Run Left, Run Right), double>();
        for (var node = runs.First; node is not null; node = node.Next)
        {
            Offer(node);
        }

        while (pairs.TryDequeue(out var pair, out _))
        {
            var (node, left, right) = pair;
            if (node.Value == left && node.Next?.Value == right)
            {
                node.Value = new(left.First, right.End, left.Sum + right.Sum);
                runs.Remove(node.Next);
                Offer(node.Previous);
                Offer(node);
            }
        }

        return runs;

        // The record cuts its first and last plateau short.
        bool IsShort(Run run) => run.Count < (run.First == 0 || run.End == values.Length ? shortest / 2 : shortest);

        void Offer(LinkedListNode<Run>? node)
        {
            if (node is { Value: var left, Next.Value: var right } && Math.Abs(left.Mean - right.Mean) is var difference
                && (difference <= least || IsShort(left) || IsShort(right)))
            {
                var cost = difference * difference * left.Count * right.Count / (left.Count + right.Count);
                pairs.Enqueue((node, left, right), cost);
            }
        }
    }

    private readonly record struct Run(int First, int End, double Sum)
    {
        public int Count => End - First;

        public double Mean => Sum / Count;
    }
}
