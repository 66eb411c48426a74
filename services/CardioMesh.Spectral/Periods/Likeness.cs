using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Spectral.Periods;

/// <summary>Whether two periods of an input, at 1 Hz, show the same protocol.</summary>
internal static class Likeness
{
    private const double Alike = 0.8;

    /// <summary>Means of this many seconds are compared, so that a noisy sensor still agrees with itself.</summary>
    private const int BlockSeconds = 10;

    public static bool AreAlike(double[] first, double[] other) =>
        Correlation.Pearson(Blocks(first), Blocks(other)) >= Alike;

    /// <summary>The second of the other at which it is like the first from its start, or null if it never is.</summary>
    public static int? Turn(double[] first, double[] other)
    {
        if (AreAlike(first, other))
        {
            return 0;
        }

        double[] twice = [.. other, .. other];
        var best = Enumerable.Range(0, first.Length)
            .MaxBy(turn => TensorPrimitives.Dot<double>(first, twice.AsSpan(turn, first.Length)));
        return AreAlike(first, twice[best..(best + first.Length)]) ? best : null;
    }

    private static IEnumerable<double> Blocks(double[] values) => values.Chunk(BlockSeconds).Select(Enumerable.Average);
}
