using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;

namespace CardioMesh.Core.Tests.Spectra;

public class NormalizedGainTests
{
    [Theory, InlineData(15, 86), InlineData(45, 58), InlineData(25, 74)]
    public void First_order_response_gives_the_published_gain(double tauSeconds, double percent)
    {
        var times = Interpolation.Grid(0, 1, 900);
        var power = new Series(
            "power", "W", times, [.. times.Select(time => 25.0 + 75 * Pseudorandom.Prbs.LevelAt(time))]);
        var vo2 = power with { Values = new FirstOrder(10, tauSeconds).Simulate(power.Values, 1) };

        Assert.Equal(percent, NormalizedGain.Of(power, vo2, Pseudorandom.Prbs, [450]), tolerance: 0.5);
    }

    [Fact]
    public void A_dense_series_is_averaged_so_that_a_pulse_does_not_alias()
    {
        var times = Interpolation.Grid(0.01, 0.02, 500);
        var pulse = new Series("hhb", "µM", times, [.. times.Select(time => 5 + Math.Cos(Math.Tau * time))]);

        Assert.All(
            Resampler.AntiAliased.Resample(pulse, new(1, 1, 8)), value => Assert.Equal(5, value, tolerance: 1e-9));
    }
}
