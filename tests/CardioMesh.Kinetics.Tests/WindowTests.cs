using CardioMesh.Analyses.Kinetics;

namespace CardioMesh.Kinetics.Tests;

public class WindowTests
{
    private static readonly Series Output = Sampled("cardiac_output", t => 6 + Rise(t, 7, 0, 15), -120, 300, step: 0.5);

    private static readonly Series Uptake = Sampled(
        "vo2", t => 10 * (6 + Rise(t, 7, 0, 15)) * (7 + Rise(t, 5, 26, 25)), -120, 300, step: 2.5, noise: 15);

    [Fact]
    public void Phase_one_can_end_at_the_break_in_arteriovenous_difference() =>
        Assert.Equal(26, Fit(Set(Uptake, Output), Parse("'onsets': [0], 'startRule': 'avo2-break'")).WindowStart, 1.5);

    [Fact]
    public void The_arteriovenous_difference_is_a_channel_of_its_own()
    {
        var fit = Fit(Set(Uptake, Output), Parse("'onsets': [0], 'channel': 'avo2diff'"));

        Assert.Equal("mL/dL", fit.Baseline.Unit);
        Assert.Equal(7, fit.Baseline.Value, 0.1);
        Assert.Equal(25, fit.Phases[0].Tau.Value, 1.5);
        var needs = new KineticsDefinition().Channels(new() { Kinetics = fit.Options });
        Assert.Equal(["vo2", "cardiac_output"], needs.Required);
    }

    [Theory]
    [InlineData("hhb", 1, 2, 0.1), InlineData("tsi", -1, 2, 0.1)]
    [InlineData("hhb", 1, 0, 0.1), InlineData("hhb", 1, 2, 1)]
    public void A_nirs_window_runs_from_the_turning_point_to_the_rise_of_total_haemoglobin(
        string channel, int sign, double dip, double step)
    {
        var signal = Sampled(
            channel,
            t => 50 + sign * (-dip * Math.Clamp(t / 11, 0, 1) + Rise(t, 10, 11, 8) + Rise(t, 4, 45, 60)),
            -60, 240, step, noise: 0.1);
        var total = Sampled("thb", t => 70 - Rise(t, 2, 0, 2) + Rise(t, 6, 45, 80), -60, 240, step, noise: 0.1);

        var fit = Fit(Set(signal, total), new() { Onsets = { 0 }, Channel = channel });

        Assert.Equal(11, fit.WindowStart, 1.1);
        Assert.Equal(45, fit.WindowEnd, 2.0);
        Assert.Equal(8, fit.Phases[0].Tau.Value, 0.5);
        Assert.Equal(19, fit.MeanResponseTime.Value, 1.5);
        Assert.Equal(fit, Fit(Set(signal, total), fit.Options));
    }

    [Theory, InlineData("hhb", "", true), InlineData("hhb", "turning-point", false), InlineData("hr", "", false)]
    public void Leaving_out_most_of_a_muscles_response_gives_a_warning(string channel, string startRule, bool warns)
    {
        var signal = Sampled(channel, t => 50 + Rise(t, 10, 8, 10), -60, 240, step: 1, noise: 0.1);

        var fit = Fit(Set(signal), new() { Onsets = { 0 }, Channel = channel, Model = "auto", StartRule = startRule });

        Assert.Equal(warns, fit.Warnings.Any(warning => warning.Contains("describes only the rest")));
    }

    [Fact]
    public void A_growing_window_stops_before_the_slow_component_and_not_without_one()
    {
        var heavy = Fit(Breaths(Heavy, noise: 20), "'endRule': 'tau-drift'");

        Assert.InRange(heavy.WindowEnd, 80, 130);
        AssertHolds(30, heavy.Phases[0].Tau);
        Assert.Equal(240, Fit(Breaths(Moderate, noise: 20), "'endRule': 'tau-drift'").WindowEnd);
    }

    [Fact]
    public void Without_a_baseline_the_first_breath_stands_in_or_the_fit_is_refused()
    {
        var fit = Fit(Sampled("vo2", Moderate, 2, 240, step: 3));

        Assert.Equal(1100, fit.Phases[0].Amplitude.Value, 1e-3);
        Assert.Contains(fit.Warnings, warning => warning.Contains("stands in"));
        Assert.Equal(
            "NO_BASELINE", Assert.Throws<RefusalException>(() => Fit(Sampled("vo2", Moderate, 15, 240))).Reason);
    }
}
