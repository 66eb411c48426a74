namespace CardioMesh.Kinetics.Tests;

public class WhipprPresetTests
{
    [Fact]
    public void It_gives_the_numbers_in_whipprs_documentation_to_their_printed_digits()
    {
        var fit =
            Fit(Recorded("carts/cosmed-three-steps.xlsx"), new() { Onsets = { 360, 1080, 1800 }, Preset = "whippr" });

        var (amplitude, delay, tau) = (fit.Phases[0].Amplitude, fit.Phases[0].Delay, fit.Phases[0].Tau);
        Assert.Equal([14, 15, 13], fit.Dropped.CountBy(breath => breath.Repeat).Select(repeat => repeat.Value));
        Assert.Equal("1026.24 (14.3)", $"{fit.Baseline.Value:F2} ({fit.Baseline.StandardError:F1})");
        Assert.Equal("2062.08 (11.36)", $"{amplitude.Value:F2} ({amplitude.StandardError:F2})");
        Assert.Equal("12.021 (1.036)", $"{delay.Value:F3} ({delay.StandardError:F3})");
        Assert.Equal("22.712 (1.281) 20.1-25.3", $"{tau.Value:F3} ({tau.StandardError:F3}) {tau.Low:F1}-{tau.High:F1}");
    }

    [Fact]
    public void It_finds_a_simulated_tau_and_warns_that_its_intervals_are_too_narrow()
    {
        var fit = Fit(Breaths(Moderate, noise: 10), "'preset': 'whippr'");

        Assert.Equal(30, fit.Phases[0].Tau.Value, 1.0);
        Assert.Contains(fit.Warnings, warning => warning.Contains("too narrow"));
    }

    [Fact]
    public void Unequal_repeats_are_refused()
    {
        var options = new KineticsOptions { Onsets = { -60, 100, 300 }, Duration = 90, Preset = "whippr" };

        Assert.Equal(
            "UNEQUAL_REPEATS", Assert.Throws<RefusalException>(() => Fit(Breaths(Moderate, 10), options)).Reason);
    }
}
