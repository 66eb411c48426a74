using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Statistics;

/// <summary>Shapiro and Wilk's test of normality, by Royston's approximations (Applied Statistics 44, 1995).</summary>
/// <param name="W">Near 1 for a normal sample.</param>
public sealed record ShapiroWilk(double W, double P)
{
    /// <summary>The largest sample for which the approximations were made.</summary>
    public const int MaxCount = 5000;

    private static readonly double[][] OuterWeights =
    [
        [0, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056],
        [0, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633],
    ];

    public static ShapiroWilk Of(ReadOnlySpan<double> values)
    {
        const string test = "The Shapiro-Wilk test";
        Sample.Require(values, 3, test);
        if (values.Length > MaxCount)
        {
            throw RefusalException.BadData(
                "TOO_MANY_VALUES", $"{test} holds for at most {MaxCount:N0} values. Judge normality from a plot.");
        }

        var sorted = Sample.Centred(values);
        Array.Sort(sorted);
        var scatter = TensorPrimitives.SumOfSquares<double>(sorted);
        Sample.RequireSpread(scatter, test);
        var w = Math.Min(1, Math.Pow(TensorPrimitives.Dot<double>(Weights(sorted.Length), sorted), 2) / scatter);
        return new(w, PValue(w, sorted.Length));
    }

    /// <summary>Normal scores scaled to length 1, with the outermost one or two on each side corrected.</summary>
    private static double[] Weights(int n)
    {
        if (n == 3)
        {
            return [-Constants.Sqrt1Over2, 0, Constants.Sqrt1Over2];
        }

        double[] weights = [.. Enumerable.Range(1, n).Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (n + 0.25)))];
        var (length, outer, left) = (TensorPrimitives.Norm<double>(weights), n > 5 ? 2 : 1, 1.0);
        for (var i = 0; i < outer; i++)
        {
            weights[i] = weights[i] / length - Polynomial.Evaluate(1 / Math.Sqrt(n), OuterWeights[i]);
            weights[^(i + 1)] = -weights[i];
            left -= 2 * weights[i] * weights[i];
        }

        var inner = weights.AsSpan(outer..^outer);
        TensorPrimitives.Multiply(inner, Math.Sqrt(left) / TensorPrimitives.Norm<double>(inner), inner);
        return weights;
    }

    private static double PValue(double w, int n)
    {
        if (n == 3)
        {
            return Math.Clamp(6 / Math.PI * Math.Asin(Math.Sqrt(w)) - 2, 0, 1);
        }

        var y = Math.Log(1 - w);
        if (n > 11)
        {
            var centre = Polynomial.Evaluate(Math.Log(n), -1.5861, -0.31082, -0.083751, 0.0038915);
            return Tails.AboveZ(
                (y - centre) / Math.Exp(Polynomial.Evaluate(Math.Log(n), -0.4803, -0.082676, 0.0030302)));
        }

        var room = -2.273 + 0.459 * n - y;
        var mean = Polynomial.Evaluate(n, 0.5440, -0.39978, 0.025054, -0.0006714);
        var deviation = Math.Exp(Polynomial.Evaluate(n, 1.3822, -0.77857, 0.062767, -0.0020322));
        return room > 0 ? Tails.AboveZ((-Math.Log(room) - mean) / deviation) : 0;
    }
}
