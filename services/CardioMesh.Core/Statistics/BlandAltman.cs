using CardioMesh.V1;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Statistics;

/// <summary>How well two methods agree, from the differences of the first less the second.</summary>
/// <remarks>The intervals hold for independent pairs, such as one for each subject.</remarks>
public sealed record BlandAltman(double Bias, double StandardDeviation, int Count)
{
    private const double Reach = 1.96;

    public double LowerLimit => Bias - Reach * StandardDeviation;

    public double UpperLimit => Bias + Reach * StandardDeviation;

    public static BlandAltman Of(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        var differences = Sample.Differences(first, second, 2, "The Bland-Altman analysis");
        return new(Sample.Mean(differences), Math.Sqrt(Sample.Variance(differences)), differences.Length);
    }

    /// <summary>The bias with its 95% interval. Its p is that of the paired t test.</summary>
    public Estimate BiasEstimate(string unit) =>
        StandardDeviation > 0
            ? Estimates.Of(Bias, StandardDeviation / Math.Sqrt(Count), Count - 1, unit)
            : Estimates.ValueOnly(Bias, unit);

    /// <summary>
    /// The limits with 95% intervals, made from the exact intervals of the mean and of the standard deviation (Zou's
    /// MOVER). They reach further outwards than inwards, as they must to cover in small samples.
    /// </summary>
    public (Estimate Lower, Estimate Upper) LimitEstimates(string unit)
    {
        var (lower, upper) = (Estimates.ValueOnly(LowerLimit, unit), Estimates.ValueOnly(UpperLimit, unit));
        if (StandardDeviation > 0)
        {
            var (outwards, inwards) = (Margin(0.025), Margin(0.975));
            (lower.Low, lower.High) = (LowerLimit - outwards, LowerLimit + inwards);
            (upper.Low, upper.High) = (UpperLimit - inwards, UpperLimit + outwards);
        }

        return (lower, upper);
    }

    private double Margin(double share)
    {
        var freedom = Count - 1.0;
        var chiSquared = ChiSquared.InvCDF(freedom, share);
        return StandardDeviation * Reach * double.Hypot(1 / Math.Sqrt(Count), Math.Sqrt(freedom / chiSquared) - 1);
    }
}
