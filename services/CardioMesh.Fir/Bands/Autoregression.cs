using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Fir.Bands;

/// <summary>
/// Stationary noise, given by its partial autocorrelations. Any between -1 and 1 make a valid process.
/// </summary>
/// <param name="Partials">From lag 1 on. None for white noise.</param>
internal sealed record Autoregression(double Variance, double[] Partials)
{
    private const double MaxPartial = 0.9999;

    /// <summary>The variance of a long mean over that for white noise.</summary>
    public double Inflation => Math.Exp(2 * Partials.Sum(Math.Atanh));

    public double LongRunVariance => Variance * Inflation;

    /// <summary>By the Yule-Walker equations, in Levinson's recursion.</summary>
    /// <param name="values">Centred, with 0 for the <paramref name="count"/>'s complement, the missing ones.</param>
    public static Autoregression Fit(double[] values, int count, int order, CancellationToken cancellation)
    {
        var products = new double[order + 1];
        for (var lag = 0; lag <= order; lag++)
        {
            cancellation.ThrowIfCancellationRequested();
            products[lag] = TensorPrimitives.Dot<double>(values.AsSpan(lag), values.AsSpan(0, values.Length - lag));
        }

        var (partials, weights, unexplained) = (new double[order], new double[order], products[0]);
        for (var lag = 1; lag <= order && unexplained > 0; lag++)
        {
            var residual = products[lag] - Predict(weights.AsSpan(0, lag - 1), products.AsSpan(0, lag));
            var partial = partials[lag - 1] = Math.Clamp(residual / unexplained, -MaxPartial, MaxPartial);
            Extend(weights.AsSpan(0, lag), partial);
            unexplained *= 1 - partial * partial;
        }

        return new Autoregression(products[0] / count, partials);
    }

    /// <summary>From lag 0 until it has died away, or for at most so many lags.</summary>
    public double[] Autocovariance(int maxLength)
    {
        var (values, weights, unexplained) = (new double[maxLength], new double[Partials.Length], Variance);
        values[0] = Variance;
        for (var lag = 1; lag < maxLength; lag++)
        {
            values[lag] = Predict(weights.AsSpan(0, Math.Min(lag - 1, weights.Length)), values.AsSpan(0, lag));
            if (lag <= Partials.Length)
            {
                values[lag] += Partials[lag - 1] * unexplained;
                Extend(weights.AsSpan(0, lag), Partials[lag - 1]);
                unexplained *= 1 - Partials[lag - 1] * Partials[lag - 1];
            }

            // Denormal numbers would follow, which are slow.
            values[lag] = Math.Abs(values[lag]) > 1e-30 * Variance ? values[lag] : 0;
        }

        return values[..(1 + Math.Max(0, Array.FindLastIndex(values, value => Math.Abs(value) > 1e-6 * Variance)))];
    }

    public double[] Draw(int count, Random random, CancellationToken cancellation)
    {
        var (values, weights, deviation) = (new double[count], new double[Partials.Length], Math.Sqrt(Variance));
        Normal.Samples(random, values, 0, 1);
        for (var time = 0; time < count; time++)
        {
            cancellation.ThrowIfCancellationRequested();
            var known = Math.Min(time, Partials.Length);
            values[time] = deviation * values[time] + Predict(weights.AsSpan(0, known), values.AsSpan(0, time));
            if (time < Partials.Length)
            {
                Extend(weights.AsSpan(0, time + 1), Partials[time]);
                deviation *= Math.Sqrt(1 - Partials[time] * Partials[time]);
            }
        }

        return values;
    }

    /// <param name="weights">Oldest first.</param>
    private static double Predict(ReadOnlySpan<double> weights, ReadOnlySpan<double> past) =>
        weights.IsEmpty ? 0 : TensorPrimitives.Dot(weights, past[^weights.Length..]);

    /// <summary>Turns the predictor in all but the last place into the one that reaches a lag further back.</summary>
    private static void Extend(Span<double> weights, double partial)
    {
        weights[..^1].CopyTo(weights[1..]);
        weights[0] = partial;
        for (int early = 1, late = weights.Length - 1; early <= late; early++, late--)
        {
            (weights[early], weights[late]) =
                (weights[early] - partial * weights[late], weights[late] - partial * weights[early]);
        }
    }
}
