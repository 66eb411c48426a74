using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;

namespace CardioMesh.Core.Statistics;

/// <summary>Noise that carries over from sample to sample, as estimated from the residuals of a fit.</summary>
/// <param name="DegreesOfFreedom">The samples that it was estimated from, less the parameters fitted to them.</param>
public sealed record SerialNoise(double Variance, SerialCorrelation Correlation, int DegreesOfFreedom)
{
    private const double MaxDecay = 0.999;
    private const int ShortRecord = 500;
    private const double Precision = 1e-3;

    /// <summary>The fall in deviance that a drift must bring. It is about chi-squared's 95% point.</summary>
    private const double DriftThreshold = 4;

    private static readonly double[] DriftDecays = [0.6, 0.8, 0.9, 0.95, 0.98, 0.995];

    /// <summary>
    /// Restricted maximum likelihood, which allows for the share of the noise that the fit has absorbed. The model is
    /// AR(1), or a slow drift under white noise where the residuals clearly show one. A negative correlation counts as
    /// none, so that intervals are never narrower than those for independent samples.
    /// </summary>
    /// <param name="design">The fit's columns, or its Jacobian's: fewer than there are residuals.</param>
    /// <param name="positions">Each residual's index in the whole record, rising.</param>
    /// <param name="known">The correlation, where it is known from elsewhere.</param>
    public static SerialNoise Estimate(
        double[] residuals, double[][] design, int[] positions, SerialCorrelation? known = null)
    {
        double[][] given = [.. design, residuals];
        var columns = Array.ConvertAll(given, column => new double[column.Length]);
        var whitenedDesign = columns[..^1];
        if (known is { } correlation)
        {
            return Fit(correlation).Noise;
        }

        var white = Fit(new(0));
        var decay = Fit(new(Precision)).Deviance >= white.Deviance
            ? 0
            : GoldenSection.Minimize(candidate => Fit(new(candidate)).Deviance, 0, MaxDecay, Precision);
        var plain = decay < Precision ? white : Fit(new(decay));

        // A drift that outlasts a good part of the record cannot be told from its level.
        var slowest = 1 - 8.0 / (positions[^1] - positions[0]);
        var drifting = DriftDecays.Where(slow => slow <= slowest && MayDrift(slow))
            .Select(FitDrift)
            .Append(plain)
            .MinBy(fit => fit.Deviance);
        return drifting.Deviance < plain.Deviance - DriftThreshold ? drifting.Noise : plain.Noise;

        // Where even a faint drift fits worse than white noise, a fainter one gains next to nothing in a short record.
        bool MayDrift(double slow) =>
            residuals.Length > ShortRecord || Fit(new(slow, slow - (1 - slow) / 3)).Deviance < white.Deviance;

        (SerialNoise Noise, double Deviance) FitDrift(double slow)
        {
            var damping = GoldenSection.Minimize(candidate => Fit(new(slow, candidate)).Deviance, 0, slow, 0.02);
            return Fit(new(slow, damping));
        }

        (SerialNoise Noise, double Deviance) Fit(SerialCorrelation candidate)
        {
            var logDeterminant = candidate.Whiten(given, positions, columns);
            var factors = new QrFactors(whitenedDesign);
            factors.Regress(columns[^1]);
            var freedom = residuals.Length - factors.Rank;
            var variance = TensorPrimitives.SumOfSquares<double>(columns[^1]) / freedom;
            var deviance = freedom * Math.Log(variance + double.Epsilon) + logDeterminant + factors.LogDeterminant;
            return (new SerialNoise(variance, candidate, freedom), deviance);
        }
    }

    /// <summary>The variance of a weighted sum of samples, with few degrees of freedom where it is unsure.</summary>
    public EstimatedVariance OfSum(double[] weights, int[] positions) =>
        OfSpread(correlation => correlation.OfSum(weights, positions));

    /// <summary>The same for any combination of a few such sums, at no cost for each sample.</summary>
    /// <returns>A function of the combination's coefficients.</returns>
    public Func<double[], EstimatedVariance> OfCombinations(double[][] weights, int[] positions)
    {
        var known = new List<(SerialCorrelation Correlation, double[][] Covariances)>();
        return coefficients => OfSpread(correlation =>
        {
            var (index, spread) = (0, 0.0);
            while (index < known.Count && known[index].Correlation != correlation)
            {
                index++;
            }

            if (index == known.Count)
            {
                known.Add((correlation, correlation.Covariances(weights, positions)));
            }

            for (var k = 0; k < coefficients.Length; k++)
            {
                spread += coefficients[k] * TensorPrimitives.Dot<double>(known[index].Covariances[k], coefficients);
            }

            return spread;
        });
    }

    /// <param name="spreadUnder">The sum's variance for samples of variance 1 with a given correlation.</param>
    private EstimatedVariance OfSpread(Func<SerialCorrelation, double> spreadUnder)
    {
        const double delta = 1e-6;
        var spread = spreadUnder(Correlation);
        if (spread <= 0)
        {
            return new(0, DegreesOfFreedom);
        }

        // The delta method on the log variance, with the ARMA information matrix of Box and Jenkins.
        var (phi, theta) = Correlation;
        var (byPhi, onPhi) = (Sensitivity(new(phi + delta, theta)), 1 / (1 - phi * phi));
        var varianceOfLog = byPhi * byPhi / onPhi;
        if (theta > 0)
        {
            var (onTheta, onBoth) = (1 / (1 - theta * theta), -1 / (1 - phi * theta));
            var byTheta = Sensitivity(new(phi, theta + delta)) - byPhi * onBoth / onPhi;
            varianceOfLog += byTheta * byTheta / (onTheta - onBoth * onBoth / onPhi);
        }

        return new(Variance * spread, Math.Max(2, DegreesOfFreedom / (1 + varianceOfLog / 2)));

        double Sensitivity(SerialCorrelation shifted) =>
            Math.Log(spreadUnder(shifted) * shifted.VarianceGain / (spread * Correlation.VarianceGain))
            / delta;
    }
}
