using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Signals;

/// <summary>
/// Simulated breath-by-breath data: uneven times, and Gaussian noise that carries over between breaths.
/// </summary>
/// <param name="NoiseSd">The noise's standard deviation, in the channel's unit.</param>
/// <param name="Correlation">Between the noise of one breath and the next, as in an AR(1) process.</param>
/// <param name="MeanInterval">Seconds per breath.</param>
public sealed record BreathSimulator(double NoiseSd, double Correlation = 0, double MeanInterval = 2.6)
{
    /// <summary>A gamma distribution of this shape varies by a quarter of its mean, much as breaths do.</summary>
    private const double IntervalShape = 16;

    /// <summary>
    /// A standard channel that follows a curve of time from <paramref name="start"/> to <paramref name="end"/>.
    /// </summary>
    public Series Simulate(string channel, Func<double, double> truth, double start, double end, Random random)
    {
        var times = Times(start, end, random);
        var noise = Noise(times.Length, random);
        double[] values = [.. times.Select((time, index) => truth(time) + noise[index])];
        return new Series(channel, StandardChannels.UnitOf(channel) ?? "", times, values);
    }

    public double[] Times(double start, double end, Random random)
    {
        var times = new List<double>();
        for (var time = start + MeanInterval * random.NextDouble(); time <= end;)
        {
            times.Add(time);
            time += Gamma.Sample(random, IntervalShape, IntervalShape / MeanInterval);
        }

        return [.. times];
    }

    public double[] Noise(int count, Random random)
    {
        var noise = new double[count];
        var freshSd = NoiseSd * Math.Sqrt(1 - Correlation * Correlation);
        for (var i = 0; i < count; i++)
        {
            noise[i] = i == 0
                ? Normal.Sample(random, 0, NoiseSd)
                : Normal.Sample(random, Correlation * noise[i - 1], freshSd);
        }

        return noise;
    }
}
