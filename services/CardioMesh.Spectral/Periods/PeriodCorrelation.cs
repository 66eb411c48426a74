using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Spectral.Periods;

/// <summary>Whether two periods of an input, at 1 Hz, show the same protocol.</summary>
internal static class PeriodCorrelation
{
    private const double LeastR = 0.8;

    /// <summary>Means of this many seconds are compared, so that a noisy sensor still agrees with itself.</summary>
    private const int BlockSeconds = 10;

    public static bool AreCorrelated(double[] first, double[] other) =>
        Correlation.Pearson(Blocks(first), Blocks(other)) >= LeastR;

    /// <summary>The second of the other at which it is like the first from its start, or null if it never is.</summary>
    public static int? Shift(double[] first, double[] other)
    {
        if (AreCorrelated(first, other))
        {
            return 0;
        }

        double[] twice = [.. other, .. other];
        var best = Enumerable.Range(0, first.Length)
            .MaxBy(shift => TensorPrimitives.Dot<double>(first, twice.AsSpan(shift, first.Length)));
        return AreCorrelated(first, twice[best..(best + first.Length)]) ? best : null;
    }

    private static IEnumerable<double> Blocks(double[] values) => values.Chunk(BlockSeconds).Select(Enumerable.Average);
}
