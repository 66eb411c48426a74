using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

/// <summary>
/// The plain fit of <c>baseline + amplitude (1 - exp(-(t - delay) / tau))</c> with the baseline given: unbounded, and
/// not held at the baseline before the delay, so give it only samples that lie on the rise.
/// </summary>
/// <param name="Covariance">
/// Of amplitude, delay and tau, for independent residuals. Null where the data cannot tell them apart.
/// </param>
public sealed record MonoExponential(
    double Baseline, double Amplitude, double Delay, double Tau, double Rss, StopReason Stop, double[,]? Covariance)
{
    /// <param name="times">Seconds, at least four of them, earliest first.</param>
    public static MonoExponential Fit(double[] times, double[] values, double baseline)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(times.Length, 4);
        var problem = new Problem(times, values, baseline);
        var fit = LevenbergMarquardt.Default.Minimize(problem, Guess(times, values, baseline));
        var found = fit.Parameters;
        return new(baseline, found[0], found[1], found[2], fit.Rss, fit.Stop, fit.Covariance(problem));
    }

    public double ValueAt(double time) => Baseline + Amplitude * (1 - Math.Exp((Delay - time) / Tau));

    /// <summary>The variance of the curve's value, by the delta method. Null without a covariance.</summary>
    public double? VarianceAt(double time)
    {
        var decay = Math.Exp((Delay - time) / Tau);
        double[] slopes = [1 - decay, -Amplitude * decay / Tau, Amplitude * decay * (Delay - time) / (Tau * Tau)];
        return Covariance is { } covariance
            ? slopes.Select((slope, row) => slope * slopes.Select((s, column) => s * covariance[row, column]).Sum())
                .Sum()
            : null;
    }

    /// <summary>The area between a rise and its plateau is tau times the gap at which it starts.</summary>
    private static double[] Guess(double[] times, double[] values, double baseline)
    {
        var plateau = TensorPrimitives.Average<double>(values.AsSpan(values.Length * 3 / 4));
        var first = TensorPrimitives.Average<double>(values.AsSpan(0, 1 + values.Length / 50));
        var (span, amplitude) = (times[^1] - times[0], plateau - baseline);
        var area = (plateau - TensorPrimitives.Average<double>(values)) * span;
        var remaining = Within((plateau - first) / amplitude, 0.1, 2);
        var tau = Within(area / (remaining * amplitude), span / 30, span);
        return [amplitude, times[0] + tau * Math.Log(remaining), tau];

        static double Within(double value, double low, double high) => value > low ? Math.Min(value, high) : low;
    }

    private sealed class Problem(double[] times, double[] values, double baseline) : ILeastSquaresProblem
    {
        public int Count => times.Length;

        public void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian)
        {
            var (amplitude, delay, tau) = (parameters[0], parameters[1], parameters[2]);
            var byAmplitude = jacobian[..Count];
            var byDelay = jacobian.Slice(Count, Count);
            var byTau = jacobian.Slice(2 * Count, Count);
            TensorPrimitives.Subtract(delay, times, byTau);
            TensorPrimitives.Multiply(byTau, 1 / tau, byTau);
            TensorPrimitives.Exp(byTau, byDelay);
            TensorPrimitives.Subtract(1, byDelay, byAmplitude);
            TensorPrimitives.Multiply(byDelay, -amplitude / tau, byDelay);
            TensorPrimitives.Multiply(byTau, byDelay, byTau);
            TensorPrimitives.Negate(byTau, byTau);
            TensorPrimitives.Subtract(baseline, values, residuals);
            TensorPrimitives.MultiplyAdd(byAmplitude, amplitude, residuals, residuals);
        }
    }
}
