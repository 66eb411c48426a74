using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <param name="Alternatives">Other curves met. An interval must reach those that fit nearly as well.</param>
internal sealed record CurveFit(LeastSquaresFit Best, bool Piecewise, IReadOnlyList<LeastSquaresFit> Alternatives)
{
    public Curve Curve => new(Best.Parameters, Piecewise);

    /// <summary>The curve's derivatives at some times, one column for each parameter that is not fixed.</summary>
    public double[][] FreeSlopes(double[] times)
    {
        var slopes = Curve.Linearize(times).Slopes;
        return [.. Best.Free.Select(index => slopes[index])];
    }

    /// <summary>The nearest optimum for points that differ a little from those of this fit.</summary>
    public CurveFit Refit(FitPoints points, CancellationToken cancellation)
    {
        var descent = new KinkedDescent(points, LevenbergMarquardt.Default, cancellation);
        return new(descent.Minimize(new CurveProblem(points, Piecewise), Best.Parameters, Best.Bounds), Piecewise, []);
    }
}
