using System.Numerics;
using CardioMesh.Core.Numerics;

namespace CardioMesh.Core.Tests.Numerics;

/// <summary>Fits a formula of x, with derivatives exact to rounding by the complex-step method.</summary>
internal sealed class FormulaProblem(Func<Complex[], double, Complex> formula, double[] x, double[] y)
    : ILeastSquaresProblem
{
    private const double Step = 1e-100;

    public int Count => x.Length;

    public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
    {
        for (var k = 0; k < parameters.Length; k++)
        {
            Complex[] nudged = [.. parameters];
            nudged[k] += new Complex(0, Step);
            for (var i = 0; i < Count; i++)
            {
                var value = formula(nudged, x[i]);
                (residuals[i], jacobian[k * Count + i]) = (value.Real - y[i], value.Imaginary / Step);
            }
        }
    }
}
