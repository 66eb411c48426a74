using CardioMesh.Core.Signals;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Tests.Signals;

public class SimulationTests
{
    [Theory, InlineData(0), InlineData(4), InlineData(5.3), InlineData(1e12)]
    public void A_first_order_system_follows_the_closed_form_after_a_step(double delay)
    {
        var output = new FirstOrder(Gain: 10, Tau: 25, delay)
            .Simulate([.. Enumerable.Repeat(3.0, 60)], step: 2, inputBefore: 1);

        Assert.All(
            output, (value, i) => Assert.Equal(30 - 20 * Math.Exp(-Math.Max(2 * i - delay, 0) / 25), value, 1e-10));
    }

    [Fact]
    public void Simulated_breaths_have_the_rate_spread_and_correlation_asked_for()
    {
        var breaths = new BreathSimulator(NoiseSd: 110, Correlation: 0.4)
            .Simulate("vo2", _ => 900, 0, 52_000, new Random(1));

        Assert.InRange(breaths.Count, 19_800, 20_200);
        Assert.Equal(900, breaths.Values.Mean(), 4.0);
        Assert.Equal(110, breaths.Values.StandardDeviation(), 2.0);
        Assert.Equal(0.4, Correlation.Pearson(breaths.Values[1..], breaths.Values[..^1]), 0.02);
    }

    [Fact]
    public void Interpolation_is_level_outside_the_samples_and_takes_the_last_of_equal_times() =>
        Assert.Equal(
            [10, 10, 15, 40, 30, 0, 0], Resampler.Linear.At([0, 2, 2, 6], [10, 20, 40, 0], [-1, 0, 1, 2, 3, 6, 9]));
}
