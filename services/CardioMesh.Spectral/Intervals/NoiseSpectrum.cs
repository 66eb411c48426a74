using System.Numerics;
using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Spectral.Gains;

namespace CardioMesh.Spectral.Intervals;

/// <summary>
/// The noise in each harmonic of the averaged output. It is judged from all that a smooth linear response leaves
/// unexplained: at excited harmonics, at the others, and between periods. So one period is enough, and error in the
/// input counts too. Its shape is averaged over <see cref="NoiseShape.All"/>, by restricted likelihood.
/// </summary>
internal sealed class NoiseSpectrum
{
    private readonly (double Weight, double[] Variances)[] shapes;
    private readonly int freedom;

    private NoiseSpectrum(List<(double Deviance, double[] Variances, int Freedom)> fits)
    {
        var least = fits.Min(fit => fit.Deviance);
        var total = fits.Sum(fit => Math.Exp((least - fit.Deviance) / 2));
        shapes = [.. fits.Select(fit => (Math.Exp((least - fit.Deviance) / 2) / total, fit.Variances))];
        freedom = fits.Min(fit => fit.Freedom);
    }

    /// <param name="sensitivities">
    /// How much each harmonic's amplitude moves the estimate. Noise along that direction is not counted, so that the
    /// estimate and its variance are all but independent, as Student's t requires.
    /// </param>
    public static NoiseSpectrum Estimate(
        Spectrum input, Spectrum output, TransferFit fit, double[] sensitivities, CancellationToken cancellation)
    {
        var (count, periods) = (input.Mean.Length, input.ByPeriod.Length);
        var indexes = Enumerable.Range(0, count).ToArray();
        var residuals = Array.ConvertAll(indexes, k => output.Mean[k] - fit.At(k + 1) * input.Mean[k]);
        var slopes = Array.ConvertAll(indexes, k => fit.Slopes(k + 1));
        var scatter = Array.ConvertAll(indexes, k => input.ByPeriod.Zip(output.ByPeriod)
            .Sum(period => Math.Pow((period.Second[k] - fit.At(k + 1) * period.First[k] - residuals[k]).Magnitude, 2)));

        // Keeps the logarithms finite for an output without any noise.
        var rounding = Math.Pow(1e-12 * output.Mean.Max(term => term.Magnitude), 2);
        return new NoiseSpectrum([.. NoiseShape.All.Select(Fit)]);

        (double, double[], int) Fit(NoiseShape shape)
        {
            cancellation.ThrowIfCancellationRequested();
            var levels = Array.ConvertAll(indexes, k => shape.At((k + 1.0) / fit.Period));
            var factors = new QrFactors(
            [
                .. slopes[0].Select((_, column) => Whitened(k => slopes[k][column] * input.Mean[k])),
                Whitened(k => Complex.FromPolarCoordinates(sensitivities[k], output.Mean[k].Phase)),
            ]);
            var left = Whitened(k => residuals[k]);
            factors.Regress(left);
            var freedom = 2 * count * periods - factors.Rank;
            var squares = periods * TensorPrimitives.SumOfSquares<double>(left)
                + indexes.Sum(k => scatter[k] / levels[k]);
            var scale = squares / freedom + rounding;
            var deviance = freedom * Math.Log(scale) + 2 * periods * levels.Sum(Math.Log) + factors.LogDeterminant;
            return (
                deviance - 2 * Math.Log(shape.Prior),
                Array.ConvertAll(levels, level => scale * level / periods),
                freedom);

            double[] Whitened(Func<int, Complex> term) =>
                [.. indexes.Select(k => term(k) / Math.Sqrt(levels[k])).SelectMany(z => new[] { z.Real, z.Imaginary })];
        }
    }

    /// <summary>The variance of a harmonic's amplitude.</summary>
    public double Variance(int harmonic) => OfSum([harmonic], [1]).Value;

    /// <summary>
    /// The variance of a weighted sum of amplitudes. An uncertain shape lowers its degrees of freedom.
    /// </summary>
    public EstimatedVariance OfSum(int[] harmonics, double[] weights)
    {
        var logs = Array.ConvertAll(shapes, shape => (shape.Weight, Log: Math.Log(VarianceUnder(shape.Variances))));
        var mean = logs.Sum(one => one.Weight * one.Log);
        var varianceOfLog = logs.Sum(one => one.Weight * Math.Pow(one.Log - mean, 2));
        return new EstimatedVariance(Math.Exp(mean), Math.Max(2, 2 / (2.0 / freedom + varianceOfLog)));

        double VarianceUnder(double[] variances) => double.Epsilon
            + harmonics.Zip(weights, (harmonic, weight) => weight * weight * variances[harmonic - 1]).Sum();
    }
}
