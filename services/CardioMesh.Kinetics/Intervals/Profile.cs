using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>
/// The range of a quantity over all curves whose sum of squares is within an allowance of the least (Bates and Watts
/// 1988, chapter 6). Unlike value ± t SE, it follows the model's curvature, its bounds and its other optima.
/// </summary>
internal sealed class Profile(CurveProblem problem, CurveFit fit, CancellationToken cancellation)
{
    private const int MaxSteps = 30;
    private static readonly LevenbergMarquardt Optimizer = new() { Tolerance = 1e-7, MaxIterations = 60 };

    /// <summary>Every curve met so far with its sum of squares: one profile often finds a start for another.</summary>
    private readonly List<(double[] Parameters, double Rss)> met =
        [.. fit.Rivals.Prepend(fit.Best).Select(rival => (rival.Parameters, rival.Rss))];

    /// <param name="reach">A first guess at the distance to the end, above 0 for the upper end and below for the lower.</param>
    public double End(Quantity quantity, double allowance, double reach)
    {
        var (inside, insideRss) = met
            .Where(curve => curve.Rss <= fit.Best.Rss + allowance)
            .MaxBy(curve => reach * quantity.At(curve.Parameters));
        var (value, depth) = (quantity.At(inside), Depth(insideRss));
        var step = reach * Math.Max(1.05 - depth, 0.1);
        for (var count = 0; count < MaxSteps; count++)
        {
            var (parameters, rss) = Pull(quantity, inside, value + step, 100 * allowance / (step * step));
            var (reached, reachedDepth) = (quantity.At(parameters), Depth(rss));
            var share = (1 - depth) / (reachedDepth - depth);
            if (reachedDepth <= 1)
            {
                if ((reached - value) / step < 0.01)
                {
                    return value; // A bound holds it.
                }

                step *= reachedDepth > depth ? Math.Clamp(1.2 * (share - 1), 0.1, 2) : 2;
                (inside, value, depth) = (parameters, reached, reachedDepth);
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

    /// <summary>Wherever a spring towards the target comes to rest, no curve with that value fits better.</summary>
    private (double[] Parameters, double Rss) Pull(Quantity quantity, double[] start, double target, double stiffness)
    {
        var spring = new Spring(problem, quantity, target, Math.Sqrt(stiffness));
        var pulled = Optimizer.Minimize(spring, start, fit.Best.Bounds, cancellation);
        var stretch = quantity.At(pulled.Parameters) - target;
        met.Add((pulled.Parameters, pulled.Rss - stiffness * stretch * stretch));
        return met[^1];
    }

    private sealed class Spring(CurveProblem problem, Quantity quantity, double target, double weight) : ILeastSquaresProblem
    {
        public int Count => problem.Count + 1;

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
        {
            problem.Evaluate(parameters, residuals, jacobian);
            var point = parameters.ToArray();
            residuals[^1] = weight * (quantity.At(point) - target);
            foreach (var (k, slope) in quantity.Gradient(point).Index())
            {
                jacobian[(k + 1) * Count - 1] = weight * slope;
            }
        }
    }
}
