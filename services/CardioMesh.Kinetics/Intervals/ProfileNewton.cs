using System.Numerics.Tensors;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Intervals;

/// <summary>
/// An end of a profile interval, by Gauss-Newton steps along the contour of the sum of squares (after Venzon and
/// Moolgavkar 1988). It takes a few evaluations where the contour is smooth, and gives up where it is not.
/// </summary>
internal sealed class ProfileNewton(FitPoints points, CurveFit fit)
{
    private const int MaxSteps = 14;

    private readonly CurveProblem problem = new(points, fit.Piecewise);
    private readonly int[] free = fit.Best.Free;
    private readonly double[] residuals = new double[points.Count];
    private readonly double[] jacobian = new double[points.Count * fit.Best.Parameters.Length];

    /// <param name="sign">1 for the upper end, and -1 for the lower.</param>
    public double? End(Quantity quantity, double allowance, int sign)
    {
        var curve = new Curve([.. fit.Best.Parameters], fit.Piecewise);
        var (at, bounds, size) = (curve.Parameters, fit.Best.Bounds, free.Length);
        var (start, before) = (quantity.At(curve), double.NaN);
        Span<double> slope = stackalloc double[size], wanted = stackalloc double[size], step = stackalloc double[size];
        Span<double> curvature = stackalloc double[size * size];
        for (var count = 0; count < MaxSteps; count++)
        {
            problem.Evaluate(at, residuals, jacobian);
            var room = fit.Best.Rss + allowance - TensorPrimitives.SumOfSquares<double>(residuals);
            var value = quantity.At(curve);
            if (Math.Abs(room) < 1e-3 * allowance && Math.Abs(value - before) < 1e-3 * Math.Abs(value - start))
            {
                // Among the samples, the delay meets a kink at each, and a farther point may lie beyond the next.
                var isSmooth = at[Curve.Delay(0)] < points.Times[points.BeforeCount];
                return isSmooth || bounds[Curve.Delay(0)].IsFixed ? value : null;
            }

            var gradient = quantity.Gradient(curve);
            for (var i = 0; i < size; i++)
            {
                (slope[i], wanted[i]) = (TensorPrimitives.Dot(Column(i), residuals), sign * gradient[free[i]]);
                for (var j = 0; j <= i; j++)
                {
                    curvature[i * size + j] = curvature[j * size + i] = TensorPrimitives.Dot(Column(i), Column(j));
                }
            }

            if (!TryStep(at, curvature, slope, wanted, room, step))
            {
                return null;
            }

            before = value;
            for (var i = 0; i < size; i++)
            {
                at[free[i]] = bounds[free[i]].Clamp(at[free[i]] + step[i]);
            }
        }

        return null;
    }

    private ReadOnlySpan<double> Column(int index) => jacobian.AsSpan(free[index] * points.Count, points.Count);

    /// <summary>
    /// To the farthest point of the ellipse that the quadratic model draws. A parameter that this would take past its
    /// bound is held there, and the rest are solved for again.
    /// </summary>
    private bool TryStep(
        double[] at, Span<double> curvature, Span<double> slope, Span<double> wanted, double room, Span<double> step)
    {
        var size = free.Length;
        Span<double> downhill = stackalloc double[size], outward = stackalloc double[size];
        for (var held = 0; held < size; held++)
        {
            slope.CopyTo(downhill);
            wanted.CopyTo(outward);
            if (!TrySolve(curvature, downhill, outward))
            {
                return false;
            }

            var left = room + TensorPrimitives.Dot<double>(slope, downhill);
            var spread = TensorPrimitives.Dot<double>(wanted, outward);
            var length = left > 0 && spread > 0 ? Math.Sqrt(left / spread) : 0;
            var crossing = -1;
            for (var i = 0; i < size; i++)
            {
                step[i] = IsHeld(i, curvature) ? step[i] : length * outward[i] - downhill[i];
                var reached = at[free[i]] + step[i];
                crossing = !IsHeld(i, curvature) && fit.Best.Bounds[free[i]].Clamp(reached) != reached ? i : crossing;
            }

            if (crossing < 0)
            {
                return left > 0 || held == 0;
            }

            var from = at[free[crossing]];
            var move = step[crossing] = fit.Best.Bounds[free[crossing]].Clamp(from + step[crossing]) - from;
            room -= move * (2 * slope[crossing] + move * curvature[crossing * size + crossing]);
            for (var i = 0; i < size; i++)
            {
                slope[i] += move * curvature[i * size + crossing];
                curvature[i * size + crossing] = curvature[crossing * size + i] = 0;
            }

            (slope[crossing], wanted[crossing]) = (0, 0);
            curvature[crossing * size + crossing] = double.PositiveInfinity;
        }

        return false;

        bool IsHeld(int index, Span<double> matrix) => double.IsInfinity(matrix[index * size + index]);
    }

    /// <summary>Gaussian elimination for two right-hand sides, which are overwritten.</summary>
    private static bool TrySolve(ReadOnlySpan<double> curvature, Span<double> one, Span<double> other)
    {
        var size = one.Length;
        Span<double> matrix = stackalloc double[size * size];
        curvature.CopyTo(matrix);
        for (var pivot = 0; pivot < size; pivot++)
        {
            var diagonal = matrix[pivot * size + pivot];
            if (!(diagonal >= 1e-10 * curvature[pivot * size + pivot] && diagonal > 0))
            {
                return false;
            }

            for (var row = 0; row < size; row++)
            {
                var factor = row == pivot ? 0 : matrix[row * size + pivot] / diagonal;
                for (var column = pivot + 1; column < size; column++)
                {
                    matrix[row * size + column] -= factor * matrix[pivot * size + column];
                }

                (one[row], other[row]) = (one[row] - factor * one[pivot], other[row] - factor * other[pivot]);
            }
        }

        for (var row = 0; row < size; row++)
        {
            (one[row], other[row]) = (one[row] / matrix[row * size + row], other[row] / matrix[row * size + row]);
        }

        return true;
    }
}
