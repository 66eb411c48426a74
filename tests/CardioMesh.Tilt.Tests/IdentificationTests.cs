using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Tests;

public class IdentificationTests
{
    private static readonly Series Beats = Typical.Respond("hr", Angle, new Random(1));

    [Fact]
    public void A_quiet_first_order_subject_gives_back_its_parameters()
    {
        var model = Assert.Single(Identify(Tilted(Quiet)).Models);

        Assert.Equal(("angle", "hr", true, 71), (model.Input, model.Output, model.Responds, model.Angle));
        Assert.Equal(20, model.Gain.Value, tolerance: 0.1);
        Assert.Equal(65, model.Offset, tolerance: 0.1);
        Assert.Equal(15, model.TimeConstant, tolerance: 0.5);
        Assert.Equal(3 + 15 * Math.Log(50), model.SettlingTime, tolerance: 2);
        Assert.InRange(model.TestR2, 0.95, 1);
        Assert.Equal(("chosen", model.Structure), (model.Candidates[0].Verdict, model.Candidates[0].Structure));
    }

    [Theory, InlineData(15, null), InlineData(10, 0.35)]
    public void Noisy_subjects_give_their_gain_within_a_tenth_in_the_median(double tau, double? damping)
    {
        var models = Enumerable.Range(0, 7)
            .Select(seed => Identify(Tilted(Typical with { Tau = tau, Damping = damping }, seed)).Models[0]).ToList();

        Assert.InRange(Median(models.Select(model => Math.Abs(model.Gain.Value / 20 - 1))), 0, 0.1);
        Assert.Equal(damping is null ? 0 : 31, Median(models.Select(model => model.Overshoot)), tolerance: 8);
        Assert.All(models, model => Assert.True(model.Responds));
    }

    [Fact]
    public void Subjects_with_no_response_seldom_seem_to_have_one_and_the_rest_are_told_so()
    {
        var responses = Enumerable.Range(0, 60)
            .Select(seed => Identify(Tilted(Typical with { Gain = 0 }, seed), FirstOrder())).ToList();

        Assert.InRange(responses.Count(response => response.Models[0].Responds), 0, 4);
        Assert.All(
            responses.Where(response => !response.Models[0].Responds),
            response => Assert.Contains(response.Warnings, warning => warning.Contains("includes zero")));
    }

    [Theory, InlineData("", "hr"), InlineData("published", "hr"), InlineData("", "bp")]
    public void Changing_the_test_span_changes_no_model(string preset, string channel)
    {
        var measured = channel is "hr" ? Beats : new SimulatedPressure(50).Of(Beats.Times, _ => (120, 70));
        var options =
            new TiltOptions { Outputs = { "hr" }, Window = { 240, 540 }, Test = { 540, 950 }, Preset = preset };
        var wrecked =
            Set(Angle.Changed((t, angle) => t >= 540 ? 75 - angle : angle),
                measured.Changed((t, v) => t >= 540 ? 210 - v : v));

        var (before, after) = (Identify(Set(Angle, measured), options).Models[0], Identify(wrecked, options).Models[0]);

        Assert.NotEqual(before.TestR2, after.TestR2);
        Assert.Equal(
            new(before) { TestR2 = 0, TestTrace = null }, new TiltModel(after) { TestR2 = 0, TestTrace = null });
    }

    [Fact]
    public void Missed_and_extra_beats_are_dropped_before_the_fit()
    {
        var clean = Quiet.Respond("hr", Angle, new Random(1));
        var spoilt = clean.Changed((time, hr) => time is > 330 and < 450 && time % 7 < 0.7 ? 2 * hr : hr);

        var cleaned = Identify(Set(Angle, spoilt), FirstOrder()).Models[0];
        var kept = Identify(Set(Angle, spoilt), new(FirstOrder()) { KeepArtefacts = true }).Models[0];

        Assert.Equal(spoilt.Values.Count(hr => hr > 100), cleaned.DroppedCount);
        Assert.Equal(20, cleaned.Gain.Value, tolerance: 0.1);
        Assert.InRange(kept.Gain.Value, 25, 35);
    }

    [Fact]
    public void A_waveform_gives_all_three_outputs()
    {
        var (sbp, dbp) = (Pressure(120, gain: -10), Pressure(70, gain: 8));
        var feet = Quiet.Respond("hr", Angle, new Random(1)).Times;
        var waveform = new SimulatedPressure(100).Of(feet, time => (sbp.At([time])[0], dbp.At([time])[0]));

        var models = Identify(Set(Angle, waveform), FirstOrder()).Models;

        Assert.Equal(
            [("hr", 20), ("sbp", -10), ("dbp", 8)],
            models.Select(model => (model.Output, Math.Round(model.Gain.Value))));

        static Series Pressure(double baseline, double gain) =>
            (Quiet with { Baseline = baseline, Gain = gain }).Respond("sbp", Angle, new Random(1));
    }

    [Fact]
    public void Event_times_and_markers_give_the_model_that_the_channel_gives()
    {
        var expected = Identify(Set(Angle, Beats), FirstOrder()).Models[0];
        var marked = Set(Beats);
        (double, string)[] labels =
        [
            (10, "Start of recording"), (300, "Initiate slow tilt up"), (320, "Conclude slow tilt up"),
            (400, "Stand up"),
            (450, "Tilt down"), (650, "TILT_UP"), (800, "Start tilt back down"), (820, "End tilt dow"),
        ];
        marked.Markers.Add(labels.Select(each => new Marker { Time = each.Item1, Label = each.Item2 }));

        var byMarkers = Identify(marked, new(FirstOrder()) { Angles = { 71, 40 } }).Models[0];
        var byTimes = Identify(
            Set(Beats), new(FirstOrder()) { Angles = { 71, 40 }, Events = { 300, 320, 450, 470, 650, 670, 800, 820 } });

        Assert.Equal(byMarkers, byTimes.Models[0]);
        Assert.Equal(expected.Gain.Value, byMarkers.Gain.Value, precision: 6);
        Assert.Equal(expected.TestR2, byMarkers.TestR2, precision: 6);
    }

    [Fact]
    public void Without_the_sigmoid_the_gain_is_per_degree()
    {
        var models = Identify(Tilted(Quiet), new(FirstOrder()) { Sigmoid = "both" }).Models;

        Assert.Equal([(true, "bpm"), (false, "bpm/deg")], models.Select(model => (model.Sigmoid, model.Gain.Unit)));
        Assert.Equal(20 * 0.971 / 71, models[1].Gain.Value, tolerance: 0.005);
    }

    [Fact]
    public void A_current_becomes_an_fes_level_and_gets_a_first_order_model()
    {
        var level = TiltProtocol.Fes.Sample(step: 1);
        var current = level.Changed((_, u) => TableInputs.FesCurrent(u, 10, 25)) with { Name = "current", Unit = "mA" };
        var hr = (Quiet with { Gain = -6, Damping = 0.9, Tau = 5 }).Respond("hr", level, new Random(1));

        var response = Identify(Set(current, hr), new() { Input = "current", FesRange = { 10, 25 } });

        Assert.Equal([480, 960], response.Options.Window);
        Assert.Equal(("fes", -6), (response.Models[0].Input, Math.Round(response.Models[0].Gain.Value)));
        Assert.All(response.Models[0].Candidates, candidate => Assert.Equal(1, candidate.Na));
    }

    [Fact]
    public void The_sdnr_is_the_steady_change_over_the_resting_sd()
    {
        var hr = (Quiet with { Gain = -20 }).Respond("hr", Angle, new Random(1))
            .Changed((t, v) => v + 2 * Math.Sin(Math.Tau * t / 20));

        Assert.Equal(-20 * 0.971 / Math.Sqrt(2), Identify(Set(Angle, hr), FirstOrder()).Models[0].Sdnr, tolerance: 0.7);
    }

    [Fact]
    public void A_response_slower_than_the_limit_is_flagged_where_the_paper_would_give_the_mean()
    {
        var slow = Tilted(Quiet with { Tau = 90 });

        Assert.Contains("at-settling-limit", Identify(slow, FirstOrder()).Models[0].Flags);
        Assert.Equal("mean", Identify(slow, new(FirstOrder()) { Preset = "published" }).Models[0].Structure);
    }

    private static TiltOptions FirstOrder() => new() { MaxPoles = 1 };
}
