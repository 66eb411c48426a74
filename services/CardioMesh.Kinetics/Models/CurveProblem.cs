using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>The least-squares fit of a <see cref="Curve"/> to points.</summary>
internal sealed class CurveProblem(FitPoints points, bool piecewise) : ILeastSquaresProblem
{
    public int Count => points.Count;

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
    {
        // A caller may keep rows of its own below these.
        Curve.Evaluate(parameters, piecewise, points.Times, residuals, jacobian, stride: residuals.Length);
        TensorPrimitives.Subtract(residuals[..Count], points.Values, residuals);
    }
}
