using System.Numerics.Tensors;
using CardioMesh.Fir.Bands;
using CardioMesh.Fir.Preparation;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Estimators;

/// <summary>
/// Judges how many terms of the <see cref="InitialTransient"/> a record needs. Each costs precision, so a record that
/// starts steady gets none.
/// </summary>
internal static class InitialState
{
    /// <summary>The fall in deviance that each term must bring. It is about chi-squared's 95% point.</summary>
    private const double Penalty = 4;

    /// <summary>
    /// The share of the output's variance under which there is no transient. In exact data, the tail that the order
    /// cuts off would pass for one.
    /// </summary>
    private const double Negligible = 1e-4;

    /// <returns>The number of terms, which is at least that of the fit.</returns>
    public static int TermsNeeded(FirData data, Posterior fit, CancellationToken cancellation)
    {
        var (equations, regressors) = (fit.Equations, fit.Equations.Regressors);
        var terms = InitialTransient.OnGrid(data, InitialTransient.MaxTerms(data));
        double[][] added =
            [.. terms[regressors.Transient.Length..].Select(regressors.Direction).TakeWhile(term => term is not null)!];
        if (added.Length == 0)
        {
            return regressors.Transient.Length;
        }

        // Each term is regressed on what the response and the terms before it leave unexplained, so none is refitted.
        var left = Array.ConvertAll(added, term => equations.Residuals(fit.Solve(regressors.Correlate(term)), term));
        var (residuals, falls) = (equations.Residuals(fit.Impulse), new List<double> { 0 });
        for (var k = 0; k < added.Length && TensorPrimitives.Dot<double>(added[k], left[k]) is > 1e-12 and var own; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            falls.Add(falls[^1] + Math.Pow(TensorPrimitives.Dot<double>(added[k], residuals), 2) / own);
            foreach (var later in left[(k + 1)..].Append(residuals))
            {
                var share = TensorPrimitives.Dot<double>(added[k], later) / own;
                TensorPrimitives.MultiplyAdd(left[k], -share, later, later);
            }
        }

        if (regressors.Transient.Length == 0 && falls[^1] < Negligible * equations.Squares)
        {
            return 0;
        }

        var noise = NoiseEstimation.Seen(residuals, regressors.RowCount, cancellation).LongRunVariance
            + 1e-12 * equations.Squares;
        var best = falls.Index().MaxBy(fall => fall.Item - Penalty * noise * fall.Index);
        return regressors.Transient.Length + best.Index;
    }
}
