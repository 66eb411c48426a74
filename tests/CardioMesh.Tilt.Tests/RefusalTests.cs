using CardioMesh.Analyses.Tilt;
using CsCheck;

namespace CardioMesh.Tilt.Tests;

public class RefusalTests
{
    private static readonly Series Beats = Typical.Respond("hr", Angle, new Random(1));

    [Fact]
    public void Data_that_hold_no_experiment_give_a_named_cause()
    {
        var flatCuff =
            new Series("bp", "mmHg", Interpolation.Grid(0, 0.05, 19200), [.. Enumerable.Repeat(80.0, 19200)]);

        Assert.Equal("NO_BEATS", ReasonOf(() => Identify(Set(Angle))));
        Assert.Equal("NO_BEATS", ReasonOf(() => Identify(Set(Angle, flatCuff))));
        Assert.Equal("CHANNEL_MISSING", ReasonOf(() => Identify(Set(Beats))));
        Assert.Equal("CHANNEL_MISSING", ReasonOf(() => Identify(null)));
        Assert.Equal("NO_EVENTS", ReasonOf(() => Identify(Set(Beats), new() { Angles = { 70 } })));
        Assert.Equal("FLAT_SIGNAL", ReasonOf(() => Identify(Set(Angle, Beats.Changed((_, _) => 60)))));
        Assert.Equal("ABSURD_VALUE", ReasonOf(() => Identify(Set(Angle, Beats.Changed((_, hr) => 1e200 * hr)))));
        Assert.Equal(
            "INPUT_NEVER_MOVES", ReasonOf(() => Identify(Set(Angle.Changed((t, _) => 20 + Math.Sin(t)), Beats))));
        Assert.Equal("INPUT_NEVER_MOVES", ReasonOf(() => Identify(Set(Angle, Beats), new() { Window = { 0, 290 } })));
        Assert.Equal(
            "WINDOW_OUTSIDE_RECORD", ReasonOf(() => Identify(Set(Angle, Beats), new() { Window = { 700, 1100 } })));
        Assert.Equal(
            "TEST_OUTSIDE_RECORD", ReasonOf(() => Identify(Set(Angle, Beats), new() { Test = { 2000, 2400 } })));
    }

    [Theory]
    [InlineData("{ 'window': [540, 240] }", "window"), InlineData("{ 'window': [0, 1e7] }", "window")]
    [InlineData("{ 'window': ['NaN', 5] }", "window"), InlineData("{ 'window': [0, 300], 'test': [200, 600] }", "test")]
    [InlineData("{ 'preset': 'paper' }", "preset"), InlineData("{ 'maxPoles': 3 }", "max_poles")]
    [InlineData("{ 'events': [1, 2, 3, 4] }", "angles"),
        InlineData("{ 'events': [1, 3, 2, 4], 'angles': [70] }", "events")]
    [InlineData("{ 'fesRange': [20, 22] }", "fes_range"), InlineData("{ 'outputs': ['angle'] }", "outputs")]
    public void Options_that_no_data_could_satisfy_are_refused_in_a_plan(string json, string field)
    {
        var analysis = new Analysis { Tilt = TiltOptions.Parser.ParseJson(json.Replace('\'', '"')) };

        Assert.Equal(
            field,
            Assert.Throws<RefusalException>(
                () => new TiltDefinition().Check(analysis, Trigger.RecordingClosed, Limits.Default)).Field);
    }

    [Fact]
    public void A_cuff_that_failed_does_not_cost_the_heart_rate_its_model()
    {
        var response =
            Identify(Set(Angle, Beats, new Series("sbp", "mmHg", [1, 2, 3], [120, 121, 119])), new() { MaxPoles = 1 });

        Assert.Equal("hr", Assert.Single(response.Models).Output);
        Assert.Contains(response.Warnings, warning => warning.Contains("'sbp'"));
    }

    [Fact]
    public void The_search_stops_when_it_is_cancelled() =>
        Assert.Throws<OperationCanceledException>(() =>
            Local.Tilt
                .IdentifyTilt(
                    new() { Signals = Set(Angle, Beats) }, cancellationToken: new CancellationToken(canceled: true)));

    [Fact]
    public void Any_short_window_gives_finite_numbers_or_a_refusal() =>
        Gen.Select(Gen.Double[235, 470], Gen.Double[60, 80], Gen.Bool, Gen.Bool).Array[30].Sample(
            cases => Assert.All(cases, each =>
            {
                var (from, length, published, exact) = each;
                var hr = exact ? Angle.Changed((_, angle) => 60 + angle) with { Name = "hr", Unit = "bpm" } : Beats;
                var options =
                    new TiltOptions { Window = { from, from + length + 1e-6 }, Preset = published ? "published" : "" };
                var thrown =
                    Record.Exception(() => Assert.DoesNotMatch("NaN|Infinity", $"{Identify(Set(Angle, hr), options)}"));
                Assert.True(thrown is null or RefusalException, $"{thrown}");
            }),
            seed: "0000000000a1",
            iter: 1);
}
