using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>Piecewise curves whose later phases start at given points, named by their index.</summary>
internal sealed class FixedStarts(FitPoints points, PhaseBounds[] phases, CancellationToken cancellation)
{
    private static readonly LevenbergMarquardt Optimizer = new() { Tolerance = 1e-10 };

    private readonly CurveProblem problem = new(points, piecewise: true);

    /// <summary>The optimum nearest to some time constants.</summary>
    public LeastSquaresFit Fit(int[] starts, double[] taus)
    {
        var (parameters, bounds) = Seed(starts, taus);
        return Optimizer.Minimize(problem, parameters, bounds, cancellation);
    }

    /// <summary>The best curve with exactly these time constants.</summary>
    public LeastSquaresFit Score(int[] starts, double[] taus)
    {
        var (parameters, bounds) = Seed(starts, taus);
        return problem.Score(parameters, bounds);
    }

    private (double[] Parameters, Bounds[] Bounds) Seed(int[] starts, double[] taus)
    {
        var parameters = new double[1 + 3 * phases.Length];
        var bounds = problem.BoundsOf(phases, Bounds.None);
        for (var phase = 0; phase < phases.Length; phase++)
        {
            var start = phase == 0 ? 0 : points.Times[starts[phase - 1]];
            (parameters[Curve.Delay(phase)], parameters[Curve.Tau(phase)]) = (start, taus[phase]);
            bounds[Curve.Delay(phase)] = Bounds.Fixed(start);
        }

        return (problem.SolveAmplitudes(parameters), bounds);
    }
}
