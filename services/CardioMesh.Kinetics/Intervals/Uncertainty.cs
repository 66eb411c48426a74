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
internal sealed class Uncertainty(
    Transition transition, FitPoints points, CurveFit fit, BreathNoise noise, CancellationToken cancellation)
    : IIntervals
{
    /// <summary>The standard errors by which a response must stand out.</summary>
    private const double ResponseInErrors = 4;

    /// <summary>A change of this many residual SDs is plain to see, whatever the noise's correlation.</summary>
    private const double ResponseInSds = 3;

    private readonly int[] freeIndices = fit.Best.Free;
    private readonly QrFactors jacobian = new(fit.FreeSlopes(points.Times));
    private readonly Profile profile = new(points, fit, cancellation);

    private double[] BasisSums => field ??= [.. jacobian.Basis.Select(column => TensorPrimitives.Sum<double>(column))];

    /// <summary>Every estimate's weights on the breaths combine the Jacobian's basis and the baseline's mean.</summary>
    private Func<double[], EstimatedVariance> VarianceOf => field ??= noise.OfCombinations(
    [
        .. jacobian.Basis.Select(column => points.OnBreaths(column, transition.Breaths.Length)),
        Array.ConvertAll(transition.Breaths, breath => breath.Time <= 0 ? 1.0 / transition.Before.Length : 0),
    ]);

    /// <summary>Whether the curve moves beyond what noise could do, from the baseline or within the window.</summary>
    public bool ShowsResponse()
    {
        var window = points.Times[points.BeforeCount..];
        var (early, late) = (window[..(1 + window.Length / 8)], window[(window.Length / 2)..]);
        return Differ(early, late) || (transition.Before.Length > 0 && Differ([double.NegativeInfinity], window));
    }

    public EstimatedVariance? Error(Quantity quantity) => Propagate(quantity.Gradient(fit.Curve))?.Variance;

    public EstimatedVariance?[] LevelErrors(double[] times)
    {
        var columns = fit.Curve.Linearize(times).Slopes;
        return [.. times.Select((_, row) => Propagate(Array.ConvertAll(columns, column => column[row]))?.Variance)];
    }

    public Estimate Estimate(Quantity quantity, string unit)
    {
        var value = quantity.At(fit.Curve);
        if (Propagate(quantity.Gradient(fit.Curve)) is not var (variance, leverage))
        {
            return Estimates.ValueOnly(value, unit);
        }

        var estimate = Estimates.Of(value, variance.StandardError, variance.DegreesOfFreedom, unit);
        var halfWidth = estimate.High - value;
        if (estimate.HasHigh && leverage > 0 && halfWidth > 1e-6 * Math.Abs(value))
        {
            // Where the curve is all but indifferent to the quantity, its linear error is no guide to the distance.
            var reach = Math.Min(halfWidth, Math.Max(Math.Abs(value), unit is "s" ? 10 : Rmse));
            var threshold = quantity.OfMinorPhase
                ? JointThreshold(variance.DegreesOfFreedom) * variance.Value
                : halfWidth * halfWidth;
            var allowance = threshold / leverage;
            estimate.Low = profile.End(quantity, allowance, -reach);
            estimate.High = profile.End(quantity, allowance, reach);
        }

        return estimate;
    }

    private double Rmse => Math.Sqrt(fit.Best.Rss / points.Count);

    /// <summary>
    /// 2 F(2, n) at 95%. The search lets a weak phase follow the noise, so the threshold for one parameter, t², gives
    /// intervals that miss far more than one time in twenty; that for two comes close.
    /// </summary>
    private static double JointThreshold(double freedom) => freedom * (Math.Pow(0.05, -2 / freedom) - 1);

    private bool Differ(double[] earlier, double[] later)
    {
        var (from, to) = (fit.Curve.At(earlier).Average(), fit.Curve.At(later).Average());
        var change = Math.Abs(to - from) - 1e-9 * Math.Abs(to);

        // Where the noise may be a drift, the error has no upper limit.
        return change > ResponseInSds * Rmse
            || change > ResponseInErrors * Propagate(Gradient())?.Variance.StandardError;

        double[] Gradient() =>
        [
            .. fit.Curve.Linearize(later).Slopes
                .Zip(fit.Curve.Linearize(earlier).Slopes, (end, start) => end.Average() - start.Average()),
        ];
    }

    /// <summary>A quantity's variance, and the variance that independent points of variance 1 would give it.</summary>
    private (EstimatedVariance Variance, double Leverage)? Propagate(double[] gradient)
    {
        cancellation.ThrowIfCancellationRequested();
        var free = Array.ConvertAll(freeIndices, index => gradient[index]);
        var shares = jacobian.InfluenceInBasis(free);

        // A baseline that is too high acts as if every point were too low.
        var ofPoints = shares.Length > 0 ? TensorPrimitives.Dot<double>(shares, BasisSums) : 0;
        var ofBaseline = transition.FitsBaseline ? 0 : gradient[Curve.Baseline] - ofPoints;
        return (ofBaseline == 0 && Array.TrueForAll(free, slope => slope == 0))
            || !(jacobian.HasFullRank || IsDecided(free, jacobian.Influence(free)))
            ? null
            : (VarianceOf([.. shares, ofBaseline]), TensorPrimitives.SumOfSquares<double>(shares));
    }

    /// <summary>Where rank is lost, a quantity is decided only if the points still answer for all its slopes.</summary>
    private bool IsDecided(double[] gradient, double[] ofPoints) =>
        fit.FreeSlopes(points.Times).Zip(gradient).All(pair =>
            Math.Abs(TensorPrimitives.Dot<double>(pair.First, ofPoints) - pair.Second)
            <= 1e-6 * TensorPrimitives.Norm<double>(pair.First) * TensorPrimitives.Norm<double>(ofPoints));
}
