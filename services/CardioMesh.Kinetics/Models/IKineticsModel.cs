using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>A family of curves, and the search for the best of them.</summary>
internal interface IKineticsModel
{
    /// <summary>The least sum of squares within the model's bounds.</summary>
    CurveFit Fit(FitPoints points);

    /// <summary>The nearest optimum for values that differ a little from those of an earlier fit.</summary>
    CurveFit Refit(FitPoints points, CurveFit earlier);
}

/// <param name="Rivals">Other local optima that the search met. An interval must reach those that fit nearly as well.</param>
internal sealed record CurveFit(LeastSquaresFit Best, bool Piecewise, IReadOnlyList<LeastSquaresFit> Rivals)
{
    public Curve Curve => new(Best.Parameters, Piecewise);

    /// <summary>The curve's derivatives at some times, one column for each parameter that is not fixed.</summary>
    public double[][] FreeSlopes(double[] times)
    {
        var slopes = Curve.Linearize(times).Slopes;
        return [.. Best.Free.Select(index => slopes[index])];
    }
}
