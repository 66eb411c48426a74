using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;

namespace CardioMesh.Core.Statistics;

/// <summary>
/// Noise whose correlation between samples k apart is <c>Correlation^k</c>: an AR(1) process. A sample's position is
/// its index in the whole record, so samples that were left out leave a gap.
/// </summary>
/// <param name="DegreesOfFreedom">The samples that it was estimated from, less the parameters fitted to them.</param>
public sealed record SerialNoise(double Variance, double Correlation, int DegreesOfFreedom)
{
    private const double MaxCorrelation = 0.999;
    private const double Precision = 1e-3;

    /// <summary>
    /// Restricted maximum likelihood, which allows for the share of the noise that the fit has absorbed. A negative
    /// correlation counts as none, so that intervals are never narrower than those for independent samples.
    /// </summary>
    /// <param name="design">The fit's columns, or its Jacobian's: fewer than there are residuals.</param>
    /// <param name="positions">Rising.</param>
    /// <param name="correlation">Where it is known from elsewhere.</param>
    public static SerialNoise Estimate(double[] residuals, double[][] design, int[] positions, double? correlation = null)
    {
        var best = correlation ?? GoldenSection.Minimize(rho => Fit(rho).Deviance, 0, MaxCorrelation, Precision);
        return Fit(best < Precision ? 0 : best).Noise;

        (SerialNoise Noise, double Deviance) Fit(double rho)
        {
            var carried = Carried(rho, positions);
            var factors = new QrFactors([.. design.Select(column => Whiten(column, carried))]);
            var whitened = Whiten(residuals, carried);
            factors.Regress(whitened);
            var freedom = residuals.Length - factors.Rank;
            var variance = TensorPrimitives.SumOfSquares<double>(whitened) / freedom;
            var deviance = freedom * Math.Log(variance + double.Epsilon) + factors.LogDeterminant
                + carried.Sum(share => Math.Log(1 - share * share));
            return (new SerialNoise(variance, rho, freedom), deviance);
        }
    }

    /// <summary>The variance of a weighted sum of samples. Its degrees of freedom allow for the estimated correlation.</summary>
    public EstimatedVariance OfSum(double[] weights, int[] positions)
    {
        const double nudge = 1e-5;
        var spread = Spread(weights, positions, Correlation);
        if (spread == 0)
        {
            return new(0, DegreesOfFreedom);
        }

        // The innovations' variance and the correlation are estimated independently, the latter with variance (1 - ρ²) / n.
        var fresh = 1 - Correlation * Correlation;
        var sensitivity = Math.Log(Spread(weights, positions, Correlation + nudge) / spread) / nudge + 2 * Correlation / fresh;
        return new(Variance * spread, Math.Max(1, DegreesOfFreedom / (1 + sensitivity * sensitivity * fresh / 2)));
    }

    /// <summary>wᵀRw in one pass.</summary>
    private static double Spread(double[] weights, int[] positions, double rho)
    {
        var carried = Carried(rho, positions);
        var (sum, earlier) = (0.0, 0.0);
        for (var i = 0; i < weights.Length; i++)
        {
            earlier *= carried[i];
            sum += weights[i] * (weights[i] + 2 * earlier);
            earlier += weights[i];
        }

        return sum;
    }

    /// <summary>Each sample's correlation with the one before it.</summary>
    private static double[] Carried(double rho, int[] positions)
    {
        var carried = new double[positions.Length];
        for (var i = 1; i < positions.Length; i++)
        {
            var gap = positions[i] - positions[i - 1];
            carried[i] = gap == 1 ? rho : Math.Pow(rho, gap);
        }

        return carried;
    }

    private static double[] Whiten(double[] values, double[] carried)
    {
        var whitened = (double[])values.Clone();
        for (var i = 1; i < values.Length; i++)
        {
            whitened[i] = (values[i] - carried[i] * values[i - 1]) / Math.Sqrt(1 - carried[i] * carried[i]);
        }

        return whitened;
    }
}
