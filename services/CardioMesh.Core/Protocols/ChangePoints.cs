using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Protocols;

/// <summary>A stretch over which a channel keeps to one level. Times are seconds from the recording's start.</summary>
public readonly record struct Plateau(double From, double To, double Level)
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
        values = MedianFilter.Apply(values, 5);
        var range = values.Percentile(98) - values.Percentile(2);
        var least = Math.Max(SmallestShare * range, SmallestInSds * NoiseSd(values));
        return
        [
            .. Join(values, shortestSeconds / step, least).Select(run => new Plateau(
                grid.TimeAt(run.First), grid.TimeAt(run.End), values[run.First..run.End].Median())),
        ];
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

        void Offer(LinkedListNode<Run>? node)
        {
            if (node is { Value: var left, Next.Value: var right } && Math.Abs(left.Mean - right.Mean) is var difference
                && (difference <= least || Math.Min(left.Count, right.Count) < shortest))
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
