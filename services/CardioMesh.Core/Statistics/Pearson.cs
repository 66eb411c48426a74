using System.Numerics.Tensors;
using CardioMesh.V1;

namespace CardioMesh.Core.Statistics;

/// <summary>
/// Pearson's correlation. Its p and interval hold for independent pairs, which samples in time are not.
/// </summary>
public sealed record Pearson(double R, int Count)
{
    public double RSquared => R * R;

    /// <summary>Two-sided. Two points always lie on a line, so theirs is 1.</summary>
    public double P => Count > 2 ? Tails.BeyondT(R * Math.Sqrt((Count - 2) / (1 - RSquared)), Count - 2) : 1;

    public static Pearson Of(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        const string test = "The correlation";
        Sample.RequirePairs(first, second, 2, test);
        var (x, y) = (Sample.Centred(first), Sample.Centred(second));
        var (xx, yy) = (TensorPrimitives.SumOfSquares<double>(x), TensorPrimitives.SumOfSquares<double>(y));
        Sample.RequireSpread(Math.Min(xx, yy), test);
        return new(Math.Clamp(TensorPrimitives.Dot<double>(x, y) / Math.Sqrt(xx * yy), -1, 1), x.Length);
    }

    /// <summary>With its p and, from four pairs on, the 95% interval of Fisher's transformation.</summary>
    public Estimate ToEstimate()
    {
        var estimate = new Estimate { Value = R, P = P };
        if (Count > 3)
        {
            var halfWidth = Estimates.CriticalT(double.PositiveInfinity) / Math.Sqrt(Count - 3);
            (estimate.Low, estimate.High) = (
                Math.Tanh(Math.Atanh(R) - halfWidth), Math.Tanh(Math.Atanh(R) + halfWidth));
        }

        return estimate;
    }
}
