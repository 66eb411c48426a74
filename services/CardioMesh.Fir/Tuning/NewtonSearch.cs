using CardioMesh.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Fir.Tuning;

/// <summary>
/// The nearest minimum of a smooth and costly function of one or two variables whose natural scale is 1, by Newton's
/// method on finite differences. It ends closer than a simplex does, in a third of the evaluations.
/// </summary>
internal static class NewtonSearch
{
    private const double Delta = 0.004;
    private const double LongestStep = 1.5;
    private const int MaxIterations = 25;

    /// <summary>
    /// A step that gains less is the last. Convergence is quadratic, so far less than this then remains.
    /// </summary>
    private const double Tolerance = 3e-5;

    /// <param name="function">Defined a little beyond the bounds too.</param>
    public static (double[] Point, double Value) Minimize(
        Func<double[], double> function, double[] start, double atStart, Bounds[] bounds)
    {
        var best = (Point: start, Value: atStart);
        for (var iteration = 0; iteration < MaxIterations && start.Length > 0; iteration++)
        {
            var from = best;
            if (Step(function, from.Point, from.Value, bounds) is not var (step, promised))
            {
                break;
            }

            var length = 1.0;
            while (!Try(length) && length > 0.02 && length * promised > Tolerance / 100)
            {
                length /= 4;
            }

            // Towards an asymptote, such as a decay of 1, each step gains more than it promised.
            while (length is >= 1 and < 16 && from.Value - best.Value > 1.15 * promised && Try(2 * length))
            {
                length *= 2;
            }

            if (from.Value - best.Value < Tolerance)
            {
                break;
            }

            bool Try(double share)
            {
                double[] point = [.. from.Point.Select((x, k) => bounds[k].Clamp(x + share * step[k]))];
                var value = function(point);
                var better = value < best.Value;
                best = better ? (point, value) : best;
                return better;
            }
        }

        return best;
    }

    /// <summary>
    /// Newton's step with each curvature made positive, and the fall that it promises. Null where the function fails.
    /// </summary>
    private static (Vector<double> Step, double Promised)? Step(
        Func<double[], double> function, double[] point, double value, Bounds[] bounds)
    {
        var gradient = Vector<double>.Build.Dense(point.Length);
        var hessian = Matrix<double>.Build.Dense(point.Length, point.Length);
        var ahead = new double[point.Length];
        for (var k = 0; k < point.Length; k++)
        {
            (ahead[k], var behind) = (At(Delta, k), At(-Delta, k));
            gradient[k] = (ahead[k] - behind) / (2 * Delta);
            hessian[k, k] = (ahead[k] - 2 * value + behind) / (Delta * Delta);
            gradient[k] = (gradient[k] < 0 ? point[k] >= bounds[k].High : point[k] <= bounds[k].Low) ? 0 : gradient[k];
        }

        if (point.Length == 2 && gradient.All(slope => slope != 0))
        {
            hessian[0, 1] = hessian[1, 0] = (At(Delta, 0, 1) - ahead[0] - ahead[1] + value) / (Delta * Delta);
        }

        if (!hessian.ForAll(double.IsFinite))
        {
            return null;
        }

        var step = Vector<double>.Build.Dense(point.Length);
        foreach (var axis in hessian.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns())
        {
            var (slope, curvature) = (gradient * axis, axis * hessian * axis);
            step -= axis * (slope / Math.Max(curvature, Math.Abs(slope) / LongestStep + double.Epsilon));
        }

        return (step, -(gradient * step) / 2);

        double At(double shift, params int[] axes) =>
            function([.. point.Select((x, k) => axes.Contains(k) ? x + shift : x)]);
    }
}
