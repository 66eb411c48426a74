using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>
/// Errors and intervals of a fit. To first order every estimate is a weighted sum of the raw breaths, those of the
/// baseline included, so its variance follows from their noise, serial correlation and all. That variance then sets
/// how far the sum of squares may rise within the interval, which <see cref="Profile"/> traces.
/// </summary>
internal sealed class Uncertainty(Transition transition, FitPoints points, CurveFit fit, CancellationToken cancellation)
{
    /// <summary>The standard errors by which a response must stand out.</summary>
    private const double ResponseInErrors = 4;

    private readonly QrFactors jacobian = new(fit.FreeSlopes(points.Times));
    private readonly Profile profile = new(new CurveProblem(points, fit.Piecewise), fit, cancellation);

    public BreathNoise Noise { get; } = new(transition, fit);

    /// <summary>Whether the curve's move from its baseline is beyond what the noise could do.</summary>
    public bool ShowsResponse()
    {
        var (values, slopes) = fit.Curve.Linearize([.. points.Times.Where(time => time > 0)]);
        var change = values.Average() - fit.Best.Parameters[Curve.Baseline];
        var variance = Propagate([0, .. slopes.Skip(1).Select(column => column.Average())]).Variance;
        var resolution = 1e-9 * values.Max(Math.Abs);

        // Where the noise may be a drift, its variance has no upper limit, but a mean is no worse than one point.
        var error = Math.Min(variance.StandardError, Math.Sqrt(fit.Best.Rss / points.Count));
        return Math.Abs(change) > resolution + ResponseInErrors * error;
    }

    public Estimate Estimate(Quantity quantity, string unit)
    {
        var value = quantity.At(fit.Best.Parameters);
        var (variance, leverage) = Propagate(quantity.Gradient(fit.Best.Parameters));
        var estimate = Estimates.Of(value, variance.StandardError, variance.DegreesOfFreedom, unit);
        var halfWidth = estimate.High - value;
        if (leverage > 0 && halfWidth > 1e-6 * Math.Abs(value))
        {
            var allowance = halfWidth * halfWidth / leverage;
            estimate.Low = profile.End(quantity, allowance, -halfWidth);
            estimate.High = profile.End(quantity, allowance, halfWidth);
        }

        return estimate;
    }

    /// <summary>A quantity's variance, and the variance that independent points of variance 1 would give it.</summary>
    private (EstimatedVariance Variance, double Leverage) Propagate(double[] gradient)
    {
        var ofPoints = jacobian.Influence([.. fit.Best.Free.Select(index => gradient[index])]);
        var ofBreaths = new double[transition.Breaths.Length];
        foreach (var (point, sources) in points.Sources.Index())
        {
            foreach (var (breath, weight) in sources)
            {
                ofBreaths[breath] += weight * ofPoints[point];
            }
        }

        if (!transition.FitsBaseline)
        {
            // A baseline that is too high acts as if every point were too low.
            var share = (gradient[Curve.Baseline] - ofPoints.Sum()) / transition.Before.Length;
            foreach (var (index, breath) in transition.Breaths.Index())
            {
                ofBreaths[index] += breath.Time <= 0 ? share : 0;
            }
        }

        return (Noise.OfSum(ofBreaths), TensorPrimitives.SumOfSquares<double>(ofPoints));
    }
}
