using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Bands;

/// <summary>
/// The noise behind a fit's residuals. Interpolated or averaged breaths are far from AR(1), so the order is chosen from
/// the data. The fit has absorbed part of the noise, and just the slow part that matters most: simulated noise is
/// passed through the same fit to measure that loss and put it back.
/// </summary>
internal static class NoiseEstimation
{
    public const int Seed = 1;

    private const int MaxOrder = 300;
    private const int SimulatedRows = 10_000;
    private const int Rounds = 2;

    /// <returns>The noise, and the degrees of freedom of its long-run variance.</returns>
    public static (Autoregression Noise, double DegreesOfFreedom) Of(Posterior fit)
    {
        var rows = fit.Equations.Regressors.RowCount;
        var seen = Autoregression.Fit(fit.Equations.Residuals(fit.Impulse), rows, Math.Min(MaxOrder, rows / 8));
        var estimate = NoiseOrder.Choose(seen, rows);
        for (var round = 0; round < Rounds && seen.Variance > 0; round++)
        {
            estimate = NoiseOrder.Choose(Restore(seen, estimate.Noise, fit), rows);
        }

        return estimate;
    }

    /// <summary>Adds to what was seen all that the fit takes from noise like the guess.</summary>
    private static Autoregression Restore(Autoregression seen, Autoregression guess, Posterior fit)
    {
        var (equations, regressors) = (fit.Equations, fit.Equations.Regressors);
        var (rows, order, random) = (regressors.RowCount, seen.Partials.Length, new Random(Seed));
        var draws = Math.Min(50, 1 + SimulatedRows / rows);
        var (variance, angles) = (seen.Variance, Array.ConvertAll(seen.Partials, Math.Atanh));
        for (var draw = 0; draw < draws; draw++)
        {
            var noise = (guess with { Variance = 1 }).Draw(regressors.Used.Length, random);
            regressors.Mask(noise);
            var before = Autoregression.Fit(noise, rows, order);
            regressors.Centre(noise);
            var after = Autoregression.Fit(
                equations.Residuals(fit.Solve(regressors.Correlate(noise)), noise), rows, order);
            variance *= Math.Pow(before.Variance / after.Variance, 1.0 / draws);
            for (var lag = 0; lag < order; lag++)
            {
                angles[lag] += (Math.Atanh(before.Partials[lag]) - Math.Atanh(after.Partials[lag])) / draws;
            }
        }

        return new Autoregression(variance, Array.ConvertAll(angles, Math.Tanh));
    }
}
