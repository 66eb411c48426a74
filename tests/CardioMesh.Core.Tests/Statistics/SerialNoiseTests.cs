using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;

namespace CardioMesh.Core.Tests.Statistics;

public class SerialNoiseTests
{
    [Fact]
    public void The_variance_of_a_sum_counts_each_pair_at_its_distance() =>
        Assert.Equal(
            3 * (1 + 4 + 1 + 2 * (2 * 0.5 - 2 * 0.25 - 0.125)),
            new SerialNoise(Variance: 3, new(Decay: 0.5), DegreesOfFreedom: 50)
                .OfSum([1, 2, -1], [7, 8, 10]).Value,
            1e-12);

    [Fact]
    public void Short_records_with_gaps_give_the_correlation_with_little_bias()
    {
        var random = new Random(1);
        int[] positions = [.. Enumerable.Range(0, 80).Where(position => position % 7 != 3)];
        double[][] design = [[.. positions.Select(_ => 1.0)], [.. positions.Select(position => (double)position)]];

        var estimates = Enumerable.Range(0, 400)
            .Select(_ => new BreathSimulator(NoiseSd: 2, Correlation: 0.4).Noise(80, random))
            .Select(noise => SerialNoise.Estimate([.. positions.Select(p => 5 * p + noise[p])], design, positions))
            .ToList();

        Assert.Equal(0.4, estimates.Average(noise => noise.Correlation.LagOne), 0.025);
        Assert.Equal(4, estimates.Average(noise => noise.Variance), 0.25);
    }

    [Fact]
    public void A_slow_drift_under_white_noise_is_found_and_widens_the_error_of_a_mean()
    {
        var random = new Random(1);
        var drift = new BreathSimulator(NoiseSd: 1, Correlation: 0.9).Noise(5000, random);
        double[] noise = [.. new BreathSimulator(NoiseSd: 2).Noise(5000, random).Zip(drift, (a, b) => a + b)];
        int[] positions = [.. Enumerable.Range(0, 5000)];
        double[] ones = [.. positions.Select(_ => 1.0)];

        var ofSum = SerialNoise.Estimate(noise, [ones], positions).OfSum(ones, positions);

        // 4 from the white noise and (1 + 0.9) / (1 - 0.9) from the drift. AR(1) alone would give 7.2.
        Assert.Equal(23, ofSum.Value / 5000, 5.0);
    }
}
