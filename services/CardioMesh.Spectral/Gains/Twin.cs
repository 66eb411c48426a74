using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Intervals;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Spectral.Gains;

/// <summary>The linear twin: one exponential, with the delay counted into its time constant.</summary>
internal static class Twin
{
    /// <summary>The subject's own parameters, from the first-order fit of the averaged period.</summary>
    public static TwinParameters Fitted(TransferFit fit, double[] input, double[] output)
    {
        var (low, high) = Levels(input);
        return new TwinParameters
        {
            Baseline = output.Average() - fit.Gain * (input.Average() - low),
            Amplitude = fit.Gain * (high - low),
            MeanResponseTime = Math.Max(fit.Tau + fit.Delay, 1),
        };
    }

    /// <param name="input">The averaged period.</param>
    /// <param name="inputs">Its amplitudes at the band's harmonics.</param>
    public static LinearTwin Of(TwinParameters parameters, double[] input, Band band, double[] inputs)
    {
        var ((low, high), tau) = (Levels(input), parameters.MeanResponseTime);
        var system = new FirstOrder(parameters.Amplitude / (high - low), tau);
        var outputs = band.FirstOrderOutputs(inputs, tau);
        double[] shares = [.. outputs.Zip(inputs, (output, amplitude) => output / amplitude)];

        // One period from rest ends at a level from which the level that repeats for ever follows.
        var fromRest = system.Simulate([.. input.Select(value => value - low), 0], 1);
        var repeating = fromRest[^1] / (1 - Math.Exp(-input.Length / tau));
        return new LinearTwin
        {
            Parameters = parameters,
            Gains = { shares.Select(share => Math.Abs(system.Gain) * share) },
            NormalizedGains = { shares.Select(share => 100 * share / shares[0]) },
            Mng = band.Mng(inputs, outputs),
            Output =
            {
                fromRest[..^1].Select(
                    (value, second) => parameters.Baseline + value + repeating * Math.Exp(-second / tau)),
            },
        };
    }

    /// <summary>Each outer level of a protocol fills a third of it or more, so these lie in their middles.</summary>
    private static (double Low, double High) Levels(double[] input) =>
        (input.Quantile(1.0 / 6), input.Quantile(5.0 / 6)) is var (low, high)
            && high - low > 1e-6 * (input.Max() - input.Min())
            ? (low, high)
            : (input.Min(), input.Max());
}
