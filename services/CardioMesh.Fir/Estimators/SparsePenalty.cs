using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Estimators;

/// <summary>
/// Chooses alpha. A lag stays at 0 while twice its column's product with the residuals is under alpha, so alpha is
/// tried at rising multiples of what noise alone gives that product. Each also shrinks the gain, so the first that
/// clears the tail is taken.
/// </summary>
internal static class SparsePenalty
{
    private const double TailShare = 0.2;
    private static readonly double[] NoiseMultiples = [0.5, 1, 2, 3, 4, 5, 6, 8];

    /// <param name="longRunVariance">The noise's variance times its inflation by serial correlation.</param>
    public static (double Alpha, double[] Impulse) Choose(
        Posterior quadratic, double longRunVariance, CancellationToken cancellation)
    {
        var noiseLevel = 2 * Math.Sqrt(longRunVariance * quadratic.Equations.Matrix.Diagonal().Average());
        var tried = new List<(double Alpha, double[] Impulse)>();
        foreach (var alpha in NoiseMultiples.Select(multiple => multiple * noiseLevel))
        {
            tried.Add((alpha, SparseSolver.Solve(quadratic, alpha, cancellation)));
            if (TrailingZeros(tried[^1].Impulse) >= TailShare * quadratic.Impulse.Length)
            {
                break;
            }
        }

        return tried.MaxBy(fit => TrailingZeros(fit.Impulse));
    }

    public static int TrailingZeros(double[] impulse) =>
        impulse.Length - 1 - Array.FindLastIndex(impulse, value => value != 0);
}
