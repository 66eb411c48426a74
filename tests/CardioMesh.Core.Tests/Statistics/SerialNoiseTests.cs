using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;

namespace CardioMesh.Core.Tests.Statistics;

public class SerialNoiseTests
{
    [Fact]
    public void The_variance_of_a_sum_counts_each_pair_at_its_distance() =>
        Assert.Equal(
            3 * (1 + 4 + 1 + 2 * (2 * 0.5 - 2 * 0.25 - 0.125)),
            new SerialNoise(Variance: 3, Correlation: 0.5, DegreesOfFreedom: 50).OfSum([1, 2, -1], [7, 8, 10]).Value,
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

        Assert.Equal(0.4, estimates.Average(noise => noise.Correlation), 0.025);
        Assert.Equal(4, estimates.Average(noise => noise.Variance), 0.25);
    }
}
