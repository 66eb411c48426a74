using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Tests;

public class AdditiveModelTests
{
    [Theory]
    [InlineData("'model': 'bi'", 1, new[] { 1100.0, 12, 30, 400, 110, 90 })]
    [InlineData("'model': 'auto', 'direction': 'off'", -1, new[] { 1100.0, 8, 25, 300, 75, 150 })]
    [InlineData("'model': 'bi', 'phase1': 0", 1, new[] { 300.0, 2, 5, 1100, 21, 28 })]
    [InlineData("'model': 'tri'", 1, new[] { 300.0, 1, 6, 1500, 18, 24, 350, 130, 70 })]
    public void Noise_free_phases_give_back_their_parameters(string options, int sign, double[] truth)
    {
        var curve =
            Sampled("vo2", time => 3000 + truth.Chunk(3).Sum(p => Rise(time, sign * p[0], p[1], p[2])), -60, 240, 1.7);

        var fit = Fit(curve, options);

        var found =
            fit.Phases.SelectMany(phase => new[] { sign * phase.Amplitude.Value, phase.Delay.Value, phase.Tau.Value });
        Assert.Equal(truth, found, (one, other) => Math.Abs(one - other) < 0.01);
        Assert.Empty(fit.ActiveBounds);
    }

    [Fact]
    public void The_search_is_as_good_as_a_hundred_random_starts()
    {
        PhaseBounds[] phases =
            [new(PhaseRole.Primary, new(0, 60), new(1, 100)), new(PhaseRole.Slow, new(30, 240), new(10, 300))];
        var (random, cancellation) = (new Random(1), TestContext.Current.CancellationToken);
        foreach (var seed in Enumerable.Range(1, 8))
        {
            var breaths = new BreathSimulator(30 * seed)
                .Simulate("vo2", seed % 3 == 0 ? Moderate : Heavy, 20, 240, new(seed));
            var points = new FitPoints(breaths.Times, breaths.Values, Baseline: 800);

            var best = new AdditiveModel(phases, cancellation).Fit(points).Best;

            var rival = Enumerable.Range(0, 100)
                .Select(_ => new[] { 800, 1000, Draw(0, 60), Draw(1, 100), 200, Draw(30, 240), Draw(10, 300) })
                .Min(start => new LevenbergMarquardt { MaxIterations = 100 }
                    .Minimize(new CurveProblem(points, piecewise: false), start, best.Bounds, cancellation).Rss);
            Assert.InRange(best.Rss, 0, rival * (1 + 1e-8));
        }

        double Draw(double low, double high) => double.Lerp(low, high, random.NextDouble());
    }

    [Fact]
    public void A_bound_that_holds_a_fit_back_names_the_option_that_lifts_it()
    {
        var patient = Breaths(time => 800 + Rise(time, 900, 10, 140), noise: 5);

        var held = Fit(patient);
        var lifted = Fit(patient, "'tauBounds': {'low': 1, 'high': 400}");

        Assert.Contains(
            new() { Phase = 0, Parameter = "tau", Value = 100, Option = "--tau-bounds" }, held.ActiveBounds);
        Assert.Contains(held.Warnings, warning => warning.Contains("`tau_bounds`"));
        Assert.Equal(("converged-on-bound", "converged"), (held.Diagnostics.StopReason, lifted.Diagnostics.StopReason));
        AssertHolds(140, lifted.Phases[0].Tau);
        Assert.Contains(lifted.Warnings, warning => warning.Contains("short of the steady state"));
    }

    [Fact]
    public void A_straight_slow_component_is_called_one_and_its_rise_is_known()
    {
        var fit = Fit(Breaths(time => Moderate(time) + 3 * Math.Max(time - 140, 0), noise: 5), "'model': 'bi'");

        Assert.Contains(fit.Warnings, warning => warning.Contains("straight line"));
        Assert.Equal(300, fit.Phases[1].RiseByEnd.Value, 15.0);
    }

    [Fact]
    public void A_phase_that_is_not_there_is_not_identifiable() =>
        Assert.Contains(
            Fit(Breaths(Moderate, noise: 60), "'model': 'bi'").Warnings,
            warning => warning.StartsWith("Not identifiable", StringComparison.Ordinal) && warning.Contains("slow"));

    [Fact]
    public void A_dense_signal_gives_the_fit_of_its_truth()
    {
        var fit = Fit(
            Sampled("hr", time => Heavy(time) / 15, -30, 240, step: 0.1, noise: 1), "'model': 'auto', 'channel': 'hr'");

        Assert.Equal(30, fit.Phases[0].Tau.Value, 0.5);
        Assert.Equal(110, fit.Phases[1].Delay.Value, 1.5);
    }
}
