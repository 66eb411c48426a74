using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Whippr;

/// <summary>Value ± t SE from the fit's asymptotic covariance, with the baseline's error kept apart from it.</summary>
/// <param name="covariance">Of amplitude, delay and tau.</param>
internal sealed class WhipprIntervals(Curve curve, EstimatedVariance baseline, double[,] covariance, int freedom)
    : IIntervals
{
    public EstimatedVariance? Error(Quantity quantity) => Variance(quantity);

    public Estimate Estimate(Quantity quantity, string unit)
    {
        var variance = Variance(quantity);
        return Estimates.Of(quantity.At(curve), variance.StandardError, variance.DegreesOfFreedom, unit);
    }

    private EstimatedVariance Variance(Quantity quantity)
    {
        var gradient = quantity.Gradient(curve);
        var slopes = gradient[1..];
        var ofRise = slopes.Select((one, row) => slopes.Select((other, k) => one * other * covariance[row, k]).Sum());
        return slopes.All(slope => slope == 0) ? baseline : new(ofRise.Sum(), freedom);
    }
}
