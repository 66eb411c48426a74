namespace CardioMesh.Kinetics.Tests;

public class RefusalTests
{
    [Theory]
    [InlineData("""{"onsets": [500]}""", "ONSET_OUTSIDE_RECORD", "runs from")]
    [InlineData("""{"onsets": [-900, 0]}""", "ONSET_OUTSIDE_RECORD", "-900")]
    [InlineData("""{"onsets": [0], "duration": 28}""", "TOO_FEW_POINTS", "widen the window")]
    [InlineData("""{"onsets": [395]}""", "TOO_FEW_POINTS", "0 points")]
    [InlineData("""{"onsets": [0], "channel": "hr"}""", "CHANNEL_MISSING", "vo2")]
    [InlineData("""{"onsetFrom": "markers"}""", "NO_ONSET", "`onsets`")]
    [InlineData("""{"onsets": [0, 0]}""", "BAD_OPTION", "each once")]
    [InlineData("""{"onsets": ["NaN"]}""", "BAD_OPTION", "`onsets`")]
    [InlineData("""{"onsets": [0], "model": "quad"}""", "BAD_OPTION", "mono")]
    [InlineData("""{"onsets": [0], "phase1": -1}""", "BAD_OPTION", "`phase1`")]
    [InlineData("""{"onsets": [0], "duration": "Infinity"}""", "BAD_OPTION", "`duration`")]
    [InlineData("""{"onsets": [0], "duration": 10}""", "BAD_OPTION", "phase I")]
    public void A_request_that_cannot_work_names_its_cause(string options, string reason, string hint)
    {
        var refusal = Assert.Throws<RefusalException>(
            () => Fit(Breaths(Moderate, noise: 100), KineticsOptions.Parser.ParseJson(options)));

        Assert.Equal(reason, refusal.Reason);
        Assert.Contains(hint, refusal.Message);
    }

    [Theory, InlineData(0, 0), InlineData(800.1, 0), InlineData(800, 100)]
    public void A_signal_that_does_not_respond_is_refused(double level, double noise) =>
        Assert.All(Enumerable.Range(1, 10), seed => Assert.Equal(
            "FLAT_SIGNAL",
            Assert.Throws<RefusalException>(() => Fit(Breaths(_ => level, noise, seed))).Reason));

    [Fact]
    public void A_cancelled_fit_stops() =>
        Assert.Throws<OperationCanceledException>(() => Local.Kinetics.FitKinetics(
            new() { Signals = Set(Breaths(Moderate, 100)), Options = new() { Onsets = { 0 } } },
            cancellationToken: new CancellationToken(true)));
}
