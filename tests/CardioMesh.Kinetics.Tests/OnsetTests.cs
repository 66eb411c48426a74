using CardioMesh.Core.Protocols;
using CardioMesh.Kinetics.Onsets;

namespace CardioMesh.Kinetics.Tests;

public class OnsetTests
{
    private static readonly Series TwoSteps = Sampled(
        "vo2", t => Moderate(t - 200) - Moderate(t - 400) + Moderate(t - 800), 0, 1200, 2.5, noise: 30);

    [Theory]
    [InlineData("REST|EXERCISE|RECOVERY|Exercise 2", "+1 -2 +3")]
    [InlineData("Start|Start Exercise|Cadence 95|Stop Exercise|Rest", "+1 -3")]
    [InlineData("mask on|Warm Up|start|end", "+2 -3")]
    [InlineData("Ruhe|Belastung|Erholung", "+1 -2")]
    [InlineData("start of baseline|end of baseline|onset|step 2: 150 W", "+2 +3")]
    public void Markers_are_read_by_their_words(string labels, string expected)
    {
        var steps =
            MarkerSteps.Find(labels.Split('|').Select((label, index) => new Marker { Time = index, Label = label }));

        Assert.Equal(expected, string.Join(' ', steps.Select(step => $"{(step.Up ? '+' : '-')}{step.Time}")));
    }

    [Theory, InlineData("power", 20, 130, 12), InlineData("speed", 3, 5, 0.1)]
    public void Noisy_steps_give_the_onsets_and_cut_the_window_to_their_length(
        string name, double low, double size, double noise)
    {
        var load =
            Sampled(name, time => low + (time is (>= 200 and < 400) or >= 800 ? size : 0), 0, 1200, noise: noise);

        var (on, off) = (Fit(Set(TwoSteps, load), new()), Fit(Set(TwoSteps, load), new() { Direction = "off" }));

        Assert.Equal([200, 800], on.Options.Onsets);
        Assert.Equal([400], off.Options.Onsets);
        Assert.Equal((name, 200, 240), (on.OnsetSource, on.WindowEnd, off.WindowEnd));
        Assert.Equal(name is "power" ? 1100.0 / 130 : 0, on.Gain?.Value ?? 0, 0.3);
        Assert.Equal(name is "power" ? 1100.0 / 130 : 0, off.Gain?.Value ?? 0, 0.6);
    }

    [Fact]
    public void A_warm_up_step_is_left_out_with_a_warning()
    {
        var power = Sampled("power", time => time < 60 ? 0 : time is (>= 200 and < 400) or >= 800 ? 150 : 25, 0, 1200);

        var fit = Fit(Set(TwoSteps, power), new());

        Assert.Equal([200, 800], fit.Options.Onsets);
        Assert.Contains(fit.Warnings, warning => warning.Contains("steps at 60 s"));
    }

    [Fact]
    public void Ramps_spikes_and_noise_are_no_steps()
    {
        Assert.Empty(LevelSteps.Find(Sampled("power", time => Math.Max(time - 200, 0) / 2, 0, 900, noise: 3)));
        Assert.Empty(LevelSteps.Find(Sampled("power", time => time is > 300 and < 306 ? 600 : 50, 0, 900)));
        Assert.Empty(LevelSteps.Find(Sampled("power", _ => 100, 0, 3000, noise: 20)));
    }

    [Fact]
    public void A_labs_own_marker_can_be_named()
    {
        var signals = Set(TwoSteps);
        signals.Markers.Add([new Marker { Time = 800, Label = "GO 150" }, new Marker { Time = 50, Label = "mask" }]);

        Assert.Equal([800], Fit(signals, new() { OnsetMarker = "go" }).Options.Onsets);
    }

    [Fact]
    public void A_given_window_that_runs_past_the_step_is_warned_of()
    {
        var power = Sampled("power", time => time is >= 200 and < 400 ? 150 : 20, 0, 1200);

        var fit = Fit(Set(TwoSteps, power), new() { Onsets = { 200 } });

        Assert.Null(fit.Gain);
        Assert.Contains(fit.Warnings, warning => warning.Contains("power is not constant"));
    }
}
