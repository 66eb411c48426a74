using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Tests;

/// <summary>The long versions of these simulations are the measurement <c>kinetics-coverage</c>.</summary>
public class IntervalTests
{
    private const int Tests = 250;

    [Theory]
    [InlineData(1, 0, ""), InlineData(1, 0.4, ""), InlineData(3, 0, ""), InlineData(3, 0.4, "")]
    [InlineData(1, 0.4, "'interpolate': true")]
    public void The_interval_of_tau_holds_the_truth_and_is_no_wider_than_it_needs(
        int repeats, double correlation, string json)
    {
        var (random, options) = (new Random(1), Parse(json));
        options.Onsets.AddRange(Enumerable.Range(0, repeats).Select(repeat => 120.0 + 360 * repeat));

        var fits = Enumerable.Range(0, Tests).Select(_ =>
        {
            var tau = 18 + 27 * random.NextDouble();
            var breaths = new BreathSimulator(NoiseSd: 110, correlation)
                .Simulate("vo2", time => 800 + Rise(time % 360 - 120, 1100, 13, tau), 0, 360 * repeats, random);
            return (Truth: tau, Fit(breaths, options).Phases[0].Tau);
        }).ToList();

        // 95% within two and a half binomial standard errors.
        Assert.InRange(
            100.0 * fits.Count(fit => fit.Tau.Low <= fit.Truth && fit.Truth <= fit.Tau.High) / Tests, 91.5, 98.5);
        var warranted = 2 * 1.96 * fits.Select(fit => fit.Tau.Value - fit.Truth).StandardDeviation();
        Assert.InRange(fits.Average(fit => fit.Tau.High - fit.Tau.Low) / warranted, 0.85, 1.2);
    }

    [Theory]
    [InlineData("'interpolate': true", 440), InlineData("'ensemble': true", 220)]
    [InlineData("'ensemble': true, 'bin': 5", 44)]
    [InlineData("'bin': 10", 22), InlineData("'movingAverage': 5", 172)]
    public void Averaging_changes_the_points_but_buys_no_precision(string averaging, int points)
    {
        var breaths = Sampled("vo2", time => Moderate((time + 200) % 500 - 200), -120, 800, step: 2.5, noise: 60);

        var (raw, averaged) = (Fit(breaths, "'onsets': [0, 500]"), Fit(breaths, $"'onsets': [0, 500], {averaging}"));

        Assert.InRange(averaged.Diagnostics.PointCount, points - 2, points + 2);
        Assert.InRange(averaged.Phases[0].Tau.StandardError / raw.Phases[0].Tau.StandardError, 0.9, 1.15);
        AssertHolds(30, averaged.Phases[0].Tau);
    }

    [Fact]
    public void The_planner_foresees_the_spread_of_simulated_fits()
    {
        var plan = Local.Kinetics.PlanRepeats(
            new() { Amplitude = 1100, NoiseSd = 50, Delay = 12, Correlation = 0.3, TargetHalfWidth = 2 },
            cancellationToken: TestContext.Current.CancellationToken);

        var random = new Random(1);
        var fits = Enumerable.Range(0, Tests)
            .Select(_ => new BreathSimulator(50, 0.3).Simulate("vo2", Moderate, -60, 240, random))
            .Select(breaths => Fit(breaths, "'targetHalfWidth': 2"))
            .ToList();

        Assert.Equal(
            1, plan.HalfWidths[0] / (1.96 * fits.Select(fit => fit.Phases[0].Tau.Value).StandardDeviation()), 0.12);
        Assert.Equal(plan.RepeatsNeeded, 1 + plan.HalfWidths.Count(halfWidth => halfWidth >= 2));
        Assert.Equal(plan.RepeatsNeeded, fits.Select(fit => (double)fit.RepeatsNeeded).Median(), 1.0);
    }
}
