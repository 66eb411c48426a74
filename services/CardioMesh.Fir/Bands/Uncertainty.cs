using System.Numerics.Tensors;
using CardioMesh.Core.Statistics;
using CardioMesh.Fir.Algebra;
using CardioMesh.V1;

namespace CardioMesh.Fir.Bands;

/// <summary>The 95% intervals of an impulse response and of what follows from it.</summary>
/// <param name="bias">A known error, whose square adds to each variance.</param>
internal sealed class Uncertainty(double[] impulse, SquareMatrix covariance, double[] bias, double degreesOfFreedom)
{
    private readonly double critical = Estimates.CriticalT(degreesOfFreedom);

    public double[] StepResponse { get; } = RunningSum(impulse);

    public FirBand ImpulseBand() => Band(impulse, covariance.Diagonal(), bias);

    public FirBand StepBand()
    {
        var growth = new double[impulse.Length];
        for (var lag = 0; lag < growth.Length; lag++)
        {
            growth[lag] = 2 * TensorPrimitives.Sum<double>(covariance.Row(lag)[..(lag + 1)]) - covariance[lag, lag];
        }

        return Band(StepResponse, RunningSum(growth), RunningSum(bias));
    }

    /// <summary>The sum of the lags after the first <paramref name="skipped"/>. The sum of all is the gain.</summary>
    public Estimate Sum(string unit, int skipped = 0)
    {
        var weights = Weights(lag => lag > skipped ? 1 : 0);
        return Estimates.Of(Dot(weights, impulse), Deviation(Covariance(weights, weights)), degreesOfFreedom, unit);
    }

    /// <summary>
    /// With Fieller's interval for a ratio, which has ends only where the gain differs from 0. Otherwise null.
    /// </summary>
    public Estimate? MeanResponseTime(double step)
    {
        var (gain, ones) = (StepResponse[^1], Weights(_ => 1));
        var certainty = gain * gain - critical * critical * Covariance(ones, ones);
        if (!(certainty > 0))
        {
            return null;
        }

        // Lag k holds what the step response gains between k - 1 and k steps.
        var time = Dot(Weights(lag => (lag - 0.5) * step), impulse) / gain;
        var arms = Weights(lag => (lag - 0.5) * step - time);
        var spread = Deviation(Covariance(arms, arms));
        var shift = -critical * critical * Covariance(arms, ones) / certainty;
        var half = Math.Sqrt(shift * shift + Math.Pow(critical * spread, 2) / certainty);
        var estimate = Estimates.Of(time, spread / Math.Abs(gain), degreesOfFreedom, "s");
        (estimate.Low, estimate.High) = (time + shift - half, time + shift + half);
        return estimate;
    }

    private FirBand Band(double[] values, double[] variances, double[] errors)
    {
        double[] halves =
            [.. variances.Zip(errors, (variance, error) => critical * Deviation(variance + error * error))];
        return new FirBand
        {
            Low = { values.Zip(halves, (value, half) => value - half) },
            High = { values.Zip(halves, (value, half) => value + half) },
        };
    }

    private double Covariance(double[] one, double[] other) =>
        Dot(one, covariance.Times(other)) + Dot(one, bias) * Dot(other, bias);

    private double[] Weights(Func<int, double> ofLag) => [.. Enumerable.Range(1, impulse.Length).Select(ofLag)];

    // Exact data can round a variance of 0 below it.
    private static double Deviation(double variance) => Math.Sqrt(Math.Abs(variance));

    private static double Dot(double[] one, double[] other) => TensorPrimitives.Dot<double>(one, other);

    private static double[] RunningSum(double[] values)
    {
        var sum = 0.0;
        return Array.ConvertAll(values, value => sum += value);
    }
}
