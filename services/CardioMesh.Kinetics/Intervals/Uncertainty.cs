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
internal sealed class Uncertainty
{
    /// <summary>A shorter baseline borrows the window's correlation.</summary>
    private const int MinCountForCorrelation = 30;

    private readonly Transition transition;
    private readonly FitPoints points;
    private readonly CurveFit fit;
    private readonly int[] free;
    private readonly int[] positions;
    private readonly QrFactors jacobian;
    private readonly SerialNoise baselineNoise;
    private readonly Profile profile;

    public Uncertainty(Transition transition, FitPoints points, CurveFit fit, CancellationToken cancellation)
    {
        (this.transition, this.points, this.fit, free) = (transition, points, fit, fit.Best.Free);
        positions = Positions(transition.Breaths);
        jacobian = new QrFactors(fit.FreeSlopes(points.Times));
        profile = new Profile(new CurveProblem(points, fit.Piecewise), fit, cancellation);

        var (fitted, before) = (transition.Fitted, transition.Before);
        Noise = SerialNoise.Estimate(fit.Curve.Residuals(fitted), fit.FreeSlopes([.. fitted.Select(b => b.Time)]), Positions(fitted));
        baselineNoise = transition.FitsBaseline ? Noise : SerialNoise.Estimate(
            [.. before.Select(breath => breath.Value)],
            [[.. before.Select(_ => 1.0)]],
            Positions(before),
            before.Length < MinCountForCorrelation ? Noise.Correlation : null);
    }

    /// <summary>Of the raw breaths in the window.</summary>
    public SerialNoise Noise { get; }

    /// <summary>Whether the curve's move from its baseline is beyond what the noise could do.</summary>
    public bool ShowsResponse()
    {
        var (values, slopes) = fit.Curve.Linearize([.. points.Times.Where(time => time > 0)]);
        var change = values.Average() - fit.Best.Parameters[Curve.Baseline];
        var variance = Propagate([0, .. slopes.Skip(1).Select(column => column.Average())]).Variance;
        var resolution = 1e-9 * values.Max(Math.Abs);
        return Math.Abs(change) > resolution + Estimates.CriticalT(variance.DegreesOfFreedom, 0.999) * variance.StandardError;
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
        var ofPoints = jacobian.Influence([.. free.Select(index => gradient[index])]);
        var (ofWindow, ofBaseline) = (new double[positions.Length], new double[positions.Length]);
        foreach (var (point, sources) in points.Sources.Index())
        {
            foreach (var (breath, weight) in sources)
            {
                (transition.Breaths[breath].Time > 0 || transition.FitsBaseline ? ofWindow : ofBaseline)[breath] +=
                    weight * ofPoints[point];
            }
        }

        if (!transition.FitsBaseline)
        {
            // A baseline that is too high acts as if every point were too low.
            var share = (gradient[Curve.Baseline] - ofPoints.Sum()) / transition.Before.Length;
            foreach (var (index, breath) in transition.Breaths.Index())
            {
                ofBaseline[index] += breath.Time <= 0 ? share : 0;
            }
        }

        var variance = Noise.OfSum(ofWindow, positions) + baselineNoise.OfSum(ofBaseline, positions);
        return (variance, TensorPrimitives.SumOfSquares<double>(ofPoints));
    }

    private static int[] Positions(Breath[] breaths) => [.. breaths.Select(breath => breath.Position)];
}
