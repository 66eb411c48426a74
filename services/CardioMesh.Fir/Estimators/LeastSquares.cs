using System.Numerics.Tensors;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Estimators;

/// <summary>
/// Least squares of least norm, by iterated Tikhonov regularisation: a ridge just above rounding, whose bias each round
/// removes from every direction that the data determine, while the others stay at 0.
/// </summary>
internal static class LeastSquares
{
    private const double Ridge = 1e-12;
    private const int Rounds = 4;

    /// <returns>The estimate, and the ridge whose effective parameters count the rank.</returns>
    public static (double[] Impulse, Posterior Ridge) Solve(NormalEquations equations, CancellationToken cancellation)
    {
        var identity = KernelFactor.OfWeights(Enumerable.Repeat(1.0, equations.Order));
        var ridge = new Posterior(equations, identity, 1 / (Ridge * equations.Matrix.Diagonal().Sum()), cancellation);
        double[] impulse = [.. ridge.Impulse];
        for (var round = 0; round < Rounds; round++)
        {
            TensorPrimitives.Add(
                impulse, ridge.Solve(equations.Regressors.Correlate(equations.Residuals(impulse))), impulse);
        }

        return (impulse, ridge);
    }
}
