using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>
/// The range of a quantity over all curves whose sum of squares is within an allowance of the least. Unlike
/// value ± t SE, it follows the model's curvature, its bounds and its other optima.
/// </summary>
internal sealed class Profile(FitPoints points, CurveFit fit, CancellationToken cancellation)
{
    private const int MaxSteps = 30;

    private readonly CurveProblem problem = new(points, fit.Piecewise);
    private readonly ProfileNewton newton = new(points, fit);
    private readonly KinkedDescent descent = new(points, new() { Tolerance = 1e-6, MaxIterations = 40 }, cancellation);

    /// <summary>Every curve met so far with its sum of squares: one profile often finds a start for another.</summary>
    private readonly List<(Curve Curve, double Rss)> met =
        [.. fit.Alternatives.Prepend(fit.Best).Select(one => (new Curve(one.Parameters, fit.Piecewise), one.Rss))];

    /// <param name="reach">A guess at the distance to the end: above 0 for the upper end, below for the lower.</param>
    public double End(Quantity quantity, double allowance, double reach)
    {
        cancellation.ThrowIfCancellationRequested();
        var (inside, insideRss) = met
            .Where(other => other.Rss <= fit.Best.Rss + allowance)
            .MaxBy(other => reach * quantity.At(other.Curve));

        // One phase seldom has a second optimum, so the contour can mostly be followed directly.
        if (fit.Curve.PhaseCount == 1 && newton.End(quantity, allowance, Math.Sign(reach)) is { } end
            && reach * (end - quantity.At(inside)) >= 0)
        {
            return end;
        }

        // Another curve with the same value may fit better than this one does.
        if (insideRss > fit.Best.Rss)
        {
            (inside, insideRss) = FitNear(quantity, inside, quantity.At(inside), 1e4 * allowance / (reach * reach));
        }

        var (value, depth) = (quantity.At(inside), Depth(insideRss));
        var step = reach * Math.Max(1.05 - depth, 0.1);
        for (var count = 0; count < MaxSteps; count++)
        {
            var (curve, rss) = FitNear(quantity, inside, value + step, 100 * allowance / (step * step));
            var (reached, reachedDepth) = (quantity.At(curve), Depth(rss));
            var share = (1 - depth) / (reachedDepth - depth);
            if ((reached - value) / step < 0.001)
            {
                break; // A bound holds it.
            }

            if (reachedDepth <= 1)
            {
                step *= reachedDepth > depth ? Math.Clamp(1.2 * (share - 1), 0.2, 2) : 2;
                (inside, value, depth) = (curve, reached, reachedDepth);
            }
            else if (reachedDepth < 1.03 || depth > 0.97)
            {
                return value + share * (reached - value);
            }
            else
            {
                step = (reached - value) * Math.Clamp(share, 0.1, 0.9);
            }
        }

        return value;

        // 0 at the optimum and 1 at the interval's end, and for a linear model a straight line between them.
        double Depth(double rss) => Math.Sqrt(Math.Max(rss - fit.Best.Rss, 0) / allowance);
    }

    /// <summary>
    /// With a quadratic penalty on missing the target. No nearby curve with the value reached fits better.
    /// </summary>
    private (Curve Curve, double Rss) FitNear(Quantity quantity, Curve start, double target, double penalty)
    {
        var penalised = new Penalty(problem, start.Piecewise, quantity, target, Math.Sqrt(penalty));
        var found = descent.Minimize(penalised, start.Parameters, fit.Best.Bounds);
        var curve = start with { Parameters = found.Parameters };
        met.Add((curve, found.Rss - penalty * Math.Pow(quantity.At(curve) - target, 2)));
        return met[^1];
    }

    private sealed class Penalty(CurveProblem problem, bool piecewise, Quantity quantity, double target, double weight)
        : ILeastSquaresProblem
    {
        public int Count => problem.Count + 1;

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
        {
            problem.Evaluate(parameters, residuals, jacobian);
            var curve = new Curve(parameters.ToArray(), piecewise);
            residuals[^1] = weight * (quantity.At(curve) - target);
            var gradient = quantity.Gradient(curve);
            for (var k = 0; k < gradient.Length; k++)
            {
                jacobian[(k + 1) * Count - 1] = weight * gradient[k];
            }
        }
    }
}
