using CsCheck;

namespace CardioMesh.Fir.Tests;

public class PreparationTests
{
    private static readonly Series Belt = Regular("speed", Speed());

    public static TheoryData<string> Inputs => ["every second", "set points", "at each breath", "ten times a second"];

    [Theory, MemberData(nameof(Inputs))]
    public void Breaths_and_any_sampling_of_the_input_give_the_system(string sampling)
    {
        var breaths = Breaths(noise: 0.2);
        var times = sampling switch
        {
            "every second" => Belt.Times,
            "set points" => [0, 240, 720],
            "at each breath" => breaths.Times,
            _ => Interpolation.Grid(-50, 0.1, 12_500),
        };
        var signals = Signals(
            new("speed", "km/h", times, [.. times.Select(time => time is >= 240 and < 720 ? 8.0 : 3)]), breaths);
        (signals.Channels[0].Source, signals.Channels[1].Source) = ("belt", "cart");

        var fit = Identify(signals, new() { Input = "belt/speed", Output = "cart/vo2", Order = 150 });

        Assert.Equal(10, fit.Gain.Value, 0.05);

        // Read at each breath, a step is known only to within a breath.
        Assert.Equal(20, fit.MeanResponseTime.Value, sampling == "at each breath" ? 2.6 : 0.6);
        Assert.Equal("mL/min per km/h", fit.Gain.Unit);
        Assert.InRange(fit.Diagnostics.Rows, 1190, 1200);
    }

    [Fact]
    public void A_missing_stretch_of_output_is_left_out_and_not_interpolated()
    {
        var fit = Identify(Signals(Belt, Without(Regular("vo2", NoisyVo2(0.5)), 230, 400)), new() { Order = 150 });

        Assert.Equal((169, 1031), (fit.Diagnostics.MissingRows, fit.Diagnostics.Rows));
        Assert.Equal(20, fit.MeanResponseTime.Value, 1.0);
        Assert.Contains(fit.Warnings, warning => warning.Contains("'vo2' is missing from 230 to 400 s"));
    }

    [Theory, InlineData(400, 460, 0), InlineData(700, 760, 59 + 150)]
    public void A_gap_in_the_input_is_bridged_only_where_nothing_changed(double from, double to, int lost)
    {
        var fit = Identify(Signals(Without(Belt, from, to), Regular("vo2", NoisyVo2(0.5))), new() { Order = 150 });

        Assert.Equal(lost, fit.Diagnostics.MissingRows);
        Assert.Equal(20, fit.MeanResponseTime.Value, 1.0);
        Assert.Contains(fit.Warnings, warning => warning.Contains("'speed' is missing"));
    }

    [Fact]
    public void Held_out_samples_do_not_touch_the_estimate()
    {
        double[] spoilt = [.. NoisyVo2(5).Select((value, time) => time < 900 ? value : -value)];
        var options = new FirOptions { Order = 80, Holdout = 300 };

        var (fit, other) =
            (Identify(Signals(Speed(), NoisyVo2(5)), options), Identify(Signals(Speed(), spoilt), options));

        Assert.Equal(
            (fit.Impulse, fit.FirstOrder.Tau, 900), (other.Impulse, other.FirstOrder.Tau, fit.Simulation.HeldOutFrom));
        Assert.True(other.HeldOutFitPercent < fit.HeldOutFitPercent - 100);
    }

    [Fact]
    public void A_window_uses_the_input_before_it_and_a_coarse_step_keeps_the_timing()
    {
        var fit = Identify(Signals(Speed(), NoisyVo2(0.1)), new() { Start = 250, End = 700, Step = 5 });

        Assert.Equal((30, 250, 700), (fit.Options.Order, fit.Simulation.Times[0], fit.Simulation.Times[^1]));
        Assert.Equal(20, fit.FirstOrder.Tau, 0.3);
        Assert.Equal(
            20, Identify(Signals(Speed(), NoisyVo2(0.1)), new() { Step = 5, Order = 40 }).MeanResponseTime.Value, 0.3);
    }

    [Fact]
    public void The_output_can_be_filtered_and_divided_by_mass()
    {
        var signals = Signals(Speed(), [.. NoisyVo2(0.1).Select((value, time) => time % 50 == 7 ? 5000 : value)]);
        signals.Subject = new() { Mass = 50 };

        var fit = Identify(signals, new() { Order = 150, Median = 5, PerKg = true });

        Assert.Equal(0.2, fit.Gain.Value, 0.002);
        Assert.Equal(("mL/kg/min per km/h", 50), (fit.Gain.Unit, fit.Options.Mass));
    }

    [Fact]
    public void Any_small_record_gives_finite_numbers_or_a_refusal() =>
        Gen.Select(
            Gen.Int[1, 150],
            Gen.Int[1, 60],
            Gen.OneOf("kernel", "kernel-l1", "ridge", "ls"),
            Gen.OneOf("ss", "tc", "dc", "di"),
            Gen.OneOf(0, 1e-9, 1, 1e6),
            Gen.OneOf(0.3, 1, 2.5),
            Gen.Int[1, 140]).Array[150].Sample(
            cases => Assert.All(cases, sample =>
            {
                var (count, order, estimator, kernel, noise, step, hold) = sample;
                double[] input = [.. Enumerable.Range(0, count).Select(time => time / hold % 2 * 3.0)];
                var signals = Signals(input, Noisy(new FirstOrder(2, 3).Simulate(input, 1), noise, hold));
                try
                {
                    var fit = Identify(
                        signals,
                        new()
                        {
                            Order = order,
                            Estimator = estimator,
                            Kernel = kernel,
                            Step = step,
                            Holdout = hold % 7,
                        });
                    Assert.DoesNotMatch("NaN|Infinity", fit.ToString());
                }
                catch (RefusalException refusal)
                {
                    Assert.Contains(
                        refusal.Reason, (string[])["RECORD_TOO_SHORT", "CONSTANT_INPUT", "NO_OVERLAP", "FLAT_SIGNAL"]);
                }
            }),
            seed: "0000000000a1",
            iter: 1);
}
