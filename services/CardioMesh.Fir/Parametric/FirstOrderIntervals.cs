using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Fir.Bands;
using CardioMesh.V1;

namespace CardioMesh.Fir.Parametric;

/// <summary>Sandwich intervals of the robust first-order fit, for noise that carries over between samples.</summary>
internal static class FirstOrderIntervals
{
    private const int MaxLags = 5000;

    /// <param name="columns">
    /// The response of gain 1, its derivatives by log tau and by the delay in steps, and then the linear terms.
    /// </param>
    public static (Estimate Gain, Estimate MeanResponseTime) Of(
        FirstOrder system,
        double step,
        double[][] columns,
        double[] residuals,
        string gainUnit,
        CancellationToken cancellation)
    {
        var (time, design) = (system.Tau + system.Delay, new QrFactors(columns));
        if (!design.HasFullRank || residuals.Length < 2 * columns.Length)
        {
            return (Estimates.ValueOnly(system.Gain, gainUnit), Estimates.ValueOnly(time, "s"));
        }

        var (noise, freedom) = NoiseEstimation.Of(
            HuberLoss.For(residuals).PseudoResiduals(residuals),
            Array.ConvertAll(residuals, _ => true),
            drawn =>
            {
                design.Regress(drawn);
                return drawn;
            },
            cancellation);
        var autocovariance = noise.Autocovariance(Math.Min(residuals.Length, MaxLags));
        var gain = Estimates.Of(system.Gain, Error(1, 0, 0), freedom, gainUnit);
        if (!(gain.Low > 0 || gain.High < 0))
        {
            return (gain, Estimates.ValueOnly(time, "s"));
        }

        // A slower response is harder to rule out than a faster one, so the interval is even on a log scale.
        var mean = Estimates.Of(time, Error(0, system.Tau, step) / Math.Abs(system.Gain), freedom, "s");
        var factor = Math.Exp((mean.High - time) / time);
        (mean.Low, mean.High) = (time / factor, time * factor);
        return (gain, mean.HasStandardError && double.IsFinite(mean.High) ? mean : Estimates.ValueOnly(time, "s"));

        double Error(double byGain, double byLogTau, double byDelay)
        {
            var influence = design.Influence([byGain, byLogTau, byDelay, .. new double[columns.Length - 3]]);
            var variance = 0.0;
            foreach (var (lag, covariance) in autocovariance.Index())
            {
                cancellation.ThrowIfCancellationRequested();
                variance += (lag == 0 ? 1 : 2) * covariance
                    * TensorPrimitives.Dot<double>(influence.AsSpan(lag), influence.AsSpan(0, influence.Length - lag));
            }

            return Math.Sqrt(Math.Abs(variance));
        }
    }
}
