using CardioMesh.Analyses.Kinetics;
using CardioMesh.Kinetics.Results;
using CsCheck;

namespace CardioMesh.Kinetics.Tests;

public class ResultTests
{
    [Fact]
    public void Gain_deficit_and_end_value_follow_their_closed_forms()
    {
        var fit = Fit(Breaths(Moderate, noise: 0), "'stepWatts': 110");

        Assert.Equal(
            ("10.000 mL/min/W", "770.0 mL"),
            ($"{fit.Gain.Value:F3} {fit.Gain.Unit}", $"{fit.OxygenDeficit.Value:F1} {fit.OxygenDeficit.Unit}"));
        Assert.Equal(Moderate(240), fit.EndValue.Value, 1e-3);
    }

    [Fact]
    public void Residuals_add_up_to_the_sum_of_squares_and_the_band_holds_the_truth()
    {
        var fit = Fit(Breaths(Moderate, noise: 80));

        Assert.Equal(1, fit.Residuals.Sum(residual => residual * residual) / fit.Rss, 1e-9);
        Assert.All(fit.Plot.BandLow.Times, (time, i) =>
            Assert.InRange(Moderate(time), fit.Plot.BandLow.Values[i] - 20, fit.Plot.BandHigh.Values[i] + 20));
    }

    [Fact]
    public void The_runs_test_follows_wald_and_wolfowitz()
    {
        // Five of each sign: 6 runs are expected, with variance 20/9, so 2 runs give z = -2.683.
        var (runs, p) = Goodness.RunsTest([1, 2, 1, 3, 1, 0, -1, -2, -1, -4, -1]);

        Assert.Equal(2, runs);
        Assert.Equal(0.00729, p.Value, 1e-5);
    }

    [Theory]
    [InlineData("'direction': 'off'", "against `direction` off")]
    [InlineData("'duration': 600", "The data end")]
    [InlineData("'targetHalfWidth': 0.5", "wider than ±0.5 s")]
    [InlineData("'onsets': [60], 'baseline': 60", "baseline is not steady")]
    [InlineData("", "runs test")]
    public void What_could_mislead_is_warned_of(string options, string warning) =>
        Assert.Contains(Fit(Breaths(Heavy, noise: 15), options).Warnings, text => text.Contains(warning));

    [Fact]
    public void A_clean_fit_has_no_warnings() => Assert.Empty(Fit(Breaths(Moderate, noise: 30)).Warnings);

    [Theory]
    [InlineData("'keepErrant': true", "No breaths were dropped", "99.7%")]
    [InlineData(
        "'ensemble': true, 'bin': 5", "interpolated linearly to 1 s, then averaged in bins of 5 s", "without interp")]
    [InlineData("'model': 'bi'", "slow component: TD 30–240 s, τ 10–300 s", "piecewise")]
    [InlineData("'model': 'auto'", "averaged by their Bayesian evidence", "profiles")]
    [InlineData("'model': 'piecewise', 'search': 'stochastic', 'draws': 9", "9 draws, seed 0", "deterministic")]
    [InlineData("'preset': 'whippr'", "whippr 0.1.4", "restricted maximum likelihood")]
    public void The_methods_paragraph_states_what_was_done_and_nothing_else(
        string options, string stated, string absent)
    {
        var report = KineticsReport.Of(Fit(Breaths(Heavy, noise: 30), options));

        Assert.Contains(stated, report.Methods);
        Assert.DoesNotContain(absent, report.Methods);
        Assert.Contains("95% band", report.Figure.ToSvg());
    }

    [Fact]
    public void Any_data_give_finite_numbers_and_a_figure_or_else_a_named_refusal()
    {
        string[] options =
        [
            "", "'model': 'auto'", "'model': 'piecewise'", "'model': 'bi', 'phase1': 0", "'preset': 'whippr'",
            "'bin': 30", "'startRule': 'turning-point'", "'endRule': 'tau-drift'", "'baseline': 0",
            "'movingAverage': 9, 'ensemble': true",
        ];
        Gen.Select(OneOf(options), Gen.Int[0, 5], OneOf(3.0, 9, 25), OneOf(1e-6, 1, 1e9, 1e200))
            .Array[120]
            .Sample(cases => Assert.All(cases, Check), seed: "0000000000a1", iter: 1);

        static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

        static void Check((string Options, int Shape, double Step, double Scale) draw)
        {
            Func<double, double>[] shapes =
            [
                Heavy, t => t > 0 ? 900 : 0, t => t * t, t => 500 * Math.Sin(t / 9),
                t => 300 * Math.Round(Moderate(t) / 300), t => -t,
            ];
            var series = Sampled(
                "vo2", t => draw.Scale * shapes[draw.Shape](t), -100, 260, draw.Step, draw.Shape % 2 * 20 * draw.Scale);
            try
            {
                var fit = Fit(series, draw.Options);
                Assert.DoesNotMatch("NaN|Infinity|∞", fit.ToString() + KineticsReport.Of(fit).Figure.ToSvg());
            }
            catch (RefusalException refusal)
            {
                Assert.NotEqual(RefusalException.BadOptionReason, refusal.Reason);
            }
        }
    }
}
