using CardioMesh.Formats;

namespace CardioMesh.Kinetics.Tests;

public class PoolingTests
{
    [Fact]
    public void Recordings_pool_as_if_they_were_one_each_with_its_own_onset()
    {
        Series[] visits = [Visit(onset: 150, seed: 1), Visit(onset: 200, seed: 2)];
        var joined = new Series(
            "vo2",
            "",
            [.. visits[0].Times, .. visits[1].Times.Select(time => time + 1000)],
            [.. visits[0].Values, .. visits[1].Values]);

        var pooled = Pool(new(), Marked(visits[0], 150), Marked(visits[1], 200));

        Assert.Equal([("visit 1", 150), ("visit 2", 200)], pooled.Repeats.Select(one => (one.Recording, one.Onset)));
        Assert.Equal(Fit(joined, "'onsets': [150, 1200]").Phases[0].Tau.Value, pooled.Phases[0].Tau.Value, 1e-4);
    }

    [Fact]
    public void A_repeat_that_disagrees_is_named_and_a_recording_without_a_step_is_left_out()
    {
        Series[] visits = [Visit(150, 1), Visit(150, 2), Visit(150, 3, tau: 60), Visit(150, 4)];

        var fit = Pool(new(), [.. visits.Select(visit => Marked(visit, 150)), Set(Breaths(_ => 800, noise: 60))]);

        Assert.Equal([false, false, true, false], fit.Repeats.Select(repeat => repeat.Outlier));
        AssertHolds(60, fit.Repeats[2].Tau);
        Assert.Contains("visit 3", fit.Quality.Notices.Single(notice => notice.Code == "OUTLYING_REPEAT").Text);
        Assert.Contains("visit 5", fit.Quality.Notices.Single(notice => notice.Code == "RECORDING_LEFT_OUT").Text);
    }

    [Fact]
    public void Excluded_samples_count_for_nothing_and_a_repeat_with_none_left_goes_whole()
    {
        var spoilt = Sampled("vo2", time => time is (>= 50 and <= 90) or > 600 ? 3000 : Moderate(time), -120, 900);

        var fit = Fit(spoilt, "'onsets': [0, 650], 'exclude': [{'from': 50, 'to': 90}, {'from': 650, 'to': 900}]");

        Assert.Equal([0], fit.Options.Onsets);
        Assert.Equal(30, fit.Phases[0].Tau.Value, 1e-4);
    }

    [Theory, InlineData("c1"), InlineData("c2"), InlineData("c3")]
    public void A_cyclists_severe_steps_get_their_onsets_from_measured_power_and_pool(string cyclist)
    {
        SignalSet[] visits = [.. Enumerable.Range(2, 5).Select(visit => Merged($"cyclists/{cyclist}/visit-{visit}"))];

        var pooled = Pool(new() { Model = "auto" }, visits);

        // The ergometer is told at 180 s, and the rider's power follows some seconds later.
        Assert.Equal(("power", 5), (pooled.OnsetSource, pooled.Repeats.Count));
        Assert.All(pooled.Repeats, repeat => Assert.InRange(repeat.Onset, 180, 188));
        Assert.All(visits.SelectMany(visit => new[] { Fit(visit, new()), Fit(visit, new() { Model = "auto" }) }), fit =>
            Assert.Equal(fit.ActiveBounds.Count, fit.Quality.Notices.Count(notice => notice.Code == "ON_BOUND")));
    }

    private static SignalSet Merged(string visit)
    {
        var signals = Recorded($"{visit}-cart.csv");
        signals.Channels.Add(SignalFile.Read(RealData.PathOf($"{visit}-ergometer.csv"), new()).Signals.Channels);
        return signals;
    }

    private static Series Visit(double onset, int seed, double tau = 30) => new BreathSimulator(50).Simulate(
        "vo2", time => 800 + Rise(time - onset, 1100, 12, tau), 0, onset + 300, new Random(seed));

    private static SignalSet Marked(Series vo2, double onset) =>
        new(Set(vo2)) { Markers = { new Marker { Time = onset, Label = "Exercise" } } };

    private static FitKineticsResponse Pool(KineticsOptions options, params SignalSet[] visits)
    {
        var recordings = visits.Select((one, i) => new KineticsRecording { Label = $"visit {i + 1}", Signals = one });
        return Local.Kinetics.FitKinetics(
            new() { Recordings = { recordings }, Options = options },
            cancellationToken: TestContext.Current.CancellationToken);
    }
}
