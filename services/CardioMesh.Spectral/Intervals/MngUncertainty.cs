using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.Spectral.Gains;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Intervals;

/// <summary>Carries the noise of the output amplitudes into the mean gain, and into its ratio to the first.</summary>
internal sealed class MngUncertainty(Band band, double[] inputs, double[] outputs, NoiseSpectrum noise)
{
    /// <summary>Below this signal-to-noise ratio, noise adds over 6% to an amplitude on average.</summary>
    private const double WeakSignal = 2;

    private readonly double[] inMean = band.Weights(amplitudes => band.MeanGain(inputs, amplitudes));
    private readonly double[] inFirst = band.Weights(amplitudes => band.FirstGain(inputs, amplitudes));
    private readonly double[] variances = Array.ConvertAll(band.Numbers, noise.Variance);

    public Estimate MeanGain(string unit)
    {
        var variance = noise.OfSum(band.Numbers, inMean);
        return Estimates.Of(band.MeanGain(inputs, outputs), variance.StandardError, variance.DegreesOfFreedom, unit);
    }

    /// <summary>With Fieller's interval for a ratio, from amplitudes less what noise adds to them.</summary>
    public Estimate Mng(Notices notices)
    {
        var mng = Estimates.ValueOnly(band.Mng(inputs, outputs), "%");
        var clean = outputs.Zip(variances, (size, noisy) => Math.Sqrt(Math.Max(0, size * size - noisy))).ToArray();
        var (mean, first) = (band.MeanGain(inputs, clean), band.FirstGain(inputs, clean));
        var error = noise.OfSum(band.Numbers, band.Sensitivity(inputs, outputs));
        var t2 = Math.Pow(Estimates.CriticalT(error.DegreesOfFreedom), 2);

        // The ratios r for which (mean - r first)² is within t² times its variance.
        var a = first * first - t2 * Covariance(inFirst, inFirst);
        var b = mean * first - t2 * Covariance(inMean, inFirst);
        var c = mean * mean - t2 * Covariance(inMean, inMean);
        if (a <= 0)
        {
            notices.DoNotUse(
                "NO_RESPONSE",
                "The first gain cannot be told from noise, so MNG has no interval and means little. "
                + "Check the channels, or add periods.");
            return mng;
        }

        var halfWidth = Math.Sqrt(Math.Max(0, b * b - a * c)) / a;
        mng.Low = Math.Clamp(100 * (b / a - halfWidth), 0, mng.Value);
        mng.High = Math.Max(100 * (b / a + halfWidth), mng.Value);
        mng.StandardError = 100 * error.StandardError / band.FirstGain(inputs, outputs);
        var weak = band.Numbers.Where((_, k) => outputs[k] < WeakSignal * Math.Sqrt(2 * variances[k])).ToList();
        if (weak.Count > 0)
        {
            notices.Note(
                "WEAK_HARMONIC",
                $"The signal-to-noise ratio is under {WeakSignal} at harmonic {string.Join(", ", weak)}, "
                + "where noise tends to raise the gain. Add periods.");
        }

        return mng;
    }

    private double Covariance(double[] weights, double[] others) =>
        variances.Select((variance, k) => variance * weights[k] * others[k]).Sum();
}
