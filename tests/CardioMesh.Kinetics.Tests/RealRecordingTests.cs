using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Tests;

public class RealRecordingTests
{
    [Fact]
    public void Severe_runs_reach_the_published_sums_of_squares_and_bounds()
    {
        var published = PublishedFits();
        var ratios = new List<double>();
        foreach (var row in published)
        {
            var run = Recorded($"severe/{row["runner"]}.csv");
            var (options, rss) =
                ("'model': 'bi', 'phase1': 19, 'onsets': [0]", 1e6 * double.Parse(row["rss_bi"], null));

            var whole = Fit(run, Parse($"{options}, 'keepErrant': true"));

            Assert.InRange(whole.Rss / rss, 0.999, 1.0001);
            var flagged =
                whole.ActiveBounds.Select(b => $"{(b.Parameter is "delay" ? "TD" : b.Parameter)}{b.Phase + 1}");
            Assert.Equal(row["bi_params_at_bounds"], string.Join(' ', flagged.Reverse()));
            ratios.Add(Fit(run, Parse(options)).Rss / rss);
        }

        Assert.Equal(1, ratios.Median(), 0.02);
    }

    [Fact]
    public void Auto_finds_a_slow_component_likelier_in_the_severe_runs_whose_author_found_one()
    {
        var options = Parse("'model': 'auto', 'phase1': 19, 'onsets': [0], 'keepErrant': true");

        var probabilities = PublishedFits().ToLookup(
            row => bool.Parse(row["slow_component_supported"]),
            row => Fit(Recorded($"severe/{row["runner"]}.csv"), options).SlowComponentProbability);

        Assert.All(probabilities[false], probability => Assert.InRange(probability, 0, 0.5));
        Assert.InRange(probabilities[true].Count(probability => probability > 0.5), 5, 7);
    }

    [Fact]
    public void Two_phases_gain_the_published_corrected_AIC_over_one() =>
        Assert.All(PublishedFits(), row =>
        {
            var (mono, bi) = (Aicc("mono", parameters: 5), Aicc("bi", parameters: 8));

            Assert.Equal(double.Parse(row["delta_aicc"], null), mono - bi, 0.02);

            double Aicc(string model, int parameters)
            {
                var options = Parse($"'model': '{model}', 'phase1': 19, 'onsets': [0], 'keepErrant': true");
                var fit = Fit(Recorded($"severe/{row["runner"]}.csv"), options);
                var (n, k) = (fit.Diagnostics.PointCount, parameters - (fit.Diagnostics.BaselineFitted ? 0 : 1));
                return n * Math.Log(fit.Rss / n) + 2 * k + 2.0 * k * (k + 1) / (n - k - 1);
            }
        });

    [Fact]
    public void Auto_keeps_one_phase_for_moderate_exercise()
    {
        var fit = Fit(Recorded("carts/cosmed-three-steps.xlsx"), Parse("'model': 'auto', 'onsets': [360, 1080, 1800]"));

        Assert.Equal("mono", fit.Model);
    }

    [Theory]
    [InlineData("parvo-five-steps.CSV", "on", new[] { 240.0, 900, 1440, 1980, 2520 })]
    [InlineData("parvo-five-steps.CSV", "off", new[] { 540.0, 1200, 1740, 2280, 2820 })]
    [InlineData("tidy-step-130w.csv", "on", new[] { 0.0 })]
    public void Onsets_are_found_where_the_protocol_put_them(string file, string direction, double[] onsets)
    {
        var fit = Fit(Recorded($"carts/{file}"), new() { Direction = direction });

        Assert.Equal(onsets, fit.Options.Onsets);
        Assert.InRange(fit.Phases[0].Tau.Value, 10, 60);
    }

    [Fact]
    public void A_ramp_has_no_onset() =>
        Assert.Equal(
            "NO_ONSET", Assert.Throws<RefusalException>(() => Fit(Recorded("carts/cosmed-ramp.xlsx"), new())).Reason);

    private static List<Dictionary<string, string>> PublishedFits()
    {
        var lines = File.ReadAllLines(RealData.PathOf("severe/published-fits.csv"))
            .Select(line => line.Split(','))
            .ToList();
        return [.. lines.Skip(1).Select(cells => lines[0].Zip(cells).ToDictionary())];
    }
}
