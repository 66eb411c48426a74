namespace CardioMesh.Tilt.Tests;

public class WindowTests
{
    /// <summary>Up at 1,000 s and 1,600 s, and down again 200 s later, each movement taking 10 s.</summary>
    private static readonly double[] Events = [1000, 1010, 1200, 1210, 1600, 1610, 1800, 1810];

    private static readonly Series Late = new TiltProtocol(
        "angle", [(0, 0), .. Events.Select((time, index) => (time, index % 4 is 1 or 2 ? 70.0 : 0)), (2400, 0)],
        0, 0, 0, 0).Sample(step: 1);

    private static readonly Series Heart = Typical.Respond("hr", Late, new Random(1));

    [Theory, InlineData("clean"), InlineData("noisy"), InlineData("events")]
    public void The_window_goes_round_the_first_tilt_and_the_test_span_round_the_second(string angle)
    {
        var random = new Random(2);
        var response = angle switch
        {
            "events" => Identify(Set(Heart), new() { Events = { Events }, Angles = { 70 }, MaxPoles = 1 }),
            "noisy" => Identify(
                Set(Late.Changed((_, level) => level + 4 * random.NextDouble() - 2), Heart), new() { MaxPoles = 1 }),
            _ => Identify(Set(Late, Heart), new() { MaxPoles = 1 }),
        };

        AssertNear([880, 1330], response.Options.Window);
        AssertNear([1540, 1870], response.Options.Test);
        Assert.Equal(20, response.Models[0].Gain.Value, tolerance: 3);
        Assert.Equal(Verdict.Good, response.Quality.Verdict);
        Assert.Contains("so the window is", response.Quality.Notices.Single(n => n.Code == "WINDOW_CHOSEN").Text);
    }

    [Fact]
    public void A_given_test_span_is_kept_out_of_the_window() =>
        AssertNear(
            [1500, 1930], Identify(Set(Late, Heart), new() { Test = { 900, 1500 }, MaxPoles = 1 }).Options.Window);

    [Fact]
    public void The_published_protocol_keeps_its_published_window() =>
        Assert.Equal([240, 540], Identify(Tilted(Typical), new() { MaxPoles = 1 }).Options.Window);

    [Fact]
    public void A_subject_without_a_response_is_not_called_good()
    {
        var quality = Identify(Tilted(Typical with { Gain = 0 }), new() { MaxPoles = 1 }).Quality;

        Assert.Equal((Verdict.Check, "NO_RESPONSE"), (quality.Verdict, quality.Notices[0].Code));
    }

    private static void AssertNear(double[] expected, IEnumerable<double> found) =>
        Assert.Equal(expected, found, (one, other) => Math.Abs(one - other) <= 8);
}
