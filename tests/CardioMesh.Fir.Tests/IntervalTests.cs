using MathNet.Numerics.Statistics;

namespace CardioMesh.Fir.Tests;

public class IntervalTests
{
    [Theory, InlineData(false), InlineData(true)]
    public void The_gains_standard_error_is_its_spread_over_repeats(bool breaths)
    {
        var gains = Enumerable.Range(1, 120)
            .Select(
                seed =>
                    breaths
                        ? Signals(Regular("speed", Speed()), Breaths(15, seed))
                        : Signals(Speed(), NoisyVo2(15, seed)))
            .Select(signals => Identify(signals, new() { Order = 100 }).Gain)
            .ToList();

        var truth = Truth.StepAt(100);
        Assert.InRange(gains.Count(gain => gain.Low <= truth && truth <= gain.High), 108, 119);
        Assert.InRange(
            gains.Average(gain => gain.StandardError) / gains.Select(gain => gain.Value).StandardDeviation(),
            0.85,
            1.25);
    }

    [Fact]
    public void Least_squares_on_white_noise_has_the_classical_standard_error()
    {
        var input = Noisy(new double[2000], 1, seed: 5);
        var output = Noisy(new FirstOrder(2, 2).Simulate(input, 1, input[0]), 1, seed: 6);

        var fit = Identify(Signals(input, output), new() { Estimator = "ls", Order = 20 });

        var (phi, _) = Centred(input, output, 20);
        var classical = Math.Sqrt(phi.TransposeThisAndMultiply(phi).Inverse().Enumerate().Sum());
        Assert.Equal(1, fit.Gain.StandardError / classical, 0.05);
    }

    [Fact]
    public void The_band_admits_the_bias_of_a_penalty_that_is_far_too_strong()
    {
        var fit = Identify(Signals(Speed(), NoisyVo2(10)), new() { Order = 150, Scale = 1, Decay = 0.9, Gamma = 1e6 });

        Assert.InRange(fit.Gain.Value, 0, 5);
        AssertHolds(Truth.Gain, fit.Gain);
    }

    [Fact]
    public void An_output_that_ignores_the_input_has_a_gain_around_zero_and_no_response_time()
    {
        var fit = Identify(Signals(Speed(), Noisy(new double[1200], 10, seed: 2)), new() { Order = 100 });

        // The difference of the two levels' means has the standard error 10 sqrt(1/480 + 1/720) / 5.
        AssertHolds(0, fit.Gain);
        Assert.InRange(fit.Gain.StandardError, 0.118 / 2, 0.118 * 2);
        Assert.Null(fit.MeanResponseTime);
        Assert.Contains(fit.Warnings, warning => warning.Contains("no lasting response"));
    }
}
