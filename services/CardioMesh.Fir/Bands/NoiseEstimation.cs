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
    public static (Autoregression Noise, double DegreesOfFreedom) Of(Posterior fit, CancellationToken cancellation)
    {
        var (equations, regressors) = (fit.Equations, fit.Equations.Regressors);
        return Of(equations.Residuals(fit.Impulse), regressors.Used, ResidualsOf, cancellation);

        double[] ResidualsOf(double[] noise)
        {
            regressors.Centre(noise);
            return equations.Residuals(fit.Solve(regressors.Correlate(noise)), noise);
        }
    }

    /// <param name="residuals">With 0 in the rows that are not used.</param>
    /// <param name="residualsOf">What the same fit leaves of another output, which it may overwrite.</param>
    public static (Autoregression Noise, double DegreesOfFreedom) Of(
        double[] residuals, bool[] used, Func<double[], double[]> residualsOf, CancellationToken cancellation)
    {
        var rows = used.AsSpan().Count(true);
        var seen = LongAutoregression(residuals, rows, cancellation);
        var estimate = NoiseOrder.Choose(seen, rows);
        for (var round = 0; round < Rounds && seen.Variance > 0; round++)
        {
            estimate = NoiseOrder.Choose(Restore(seen, estimate.Noise, used, residualsOf, cancellation), rows);
        }

        return estimate;
    }

    /// <summary>As the residuals show it, without what the fit has absorbed.</summary>
    public static Autoregression Seen(double[] residuals, int rows, CancellationToken cancellation) =>
        NoiseOrder.Choose(LongAutoregression(residuals, rows, cancellation), rows).Noise;

    private static Autoregression LongAutoregression(double[] residuals, int rows, CancellationToken cancellation) =>
        Autoregression.Fit(residuals, rows, Math.Min(MaxOrder, rows / 8), cancellation);

    /// <summary>Adds to what was seen all that the fit takes from noise like the guess.</summary>
    private static Autoregression Restore(
        Autoregression seen,
        Autoregression guess,
        bool[] used,
        Func<double[], double[]> residualsOf,
        CancellationToken cancellation)
    {
        var (rows, order, random) = (used.AsSpan().Count(true), seen.Partials.Length, new Random(Seed));
        var draws = Math.Min(50, 1 + SimulatedRows / rows);
        var (variance, angles) = (seen.Variance, Array.ConvertAll(seen.Partials, Math.Atanh));
        for (var draw = 0; draw < draws; draw++)
        {
            var noise = (guess with { Variance = 1 }).Draw(used.Length, random, cancellation);
            for (var row = 0; row < used.Length; row++)
            {
                noise[row] = used[row] ? noise[row] : 0;
            }

            var before = Autoregression.Fit(noise, rows, order, cancellation);
            var after = Autoregression.Fit(residualsOf(noise), rows, order, cancellation);
            variance *= Math.Pow(before.Variance / after.Variance, 1.0 / draws);
            for (var lag = 0; lag < order; lag++)
            {
                angles[lag] += (Math.Atanh(before.Partials[lag]) - Math.Atanh(after.Partials[lag])) / draws;
            }
        }

        return new Autoregression(variance, Array.ConvertAll(angles, Math.Tanh));
    }
}
