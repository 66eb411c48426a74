using CardioMesh.Kinetics.Models;
using Grpc.Core;
using static CardioMesh.Testing.MemoryLimit;

namespace CardioMesh.Kinetics.Tests;

public class MemoryTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void Interpolating_sparse_samples_over_months_is_refused()
    {
        var series = Sampled("vo2", time => Moderate(time / 1e4), from: -600, to: 5e6, step: 59, noise: 20);

        AssertRefuses(
            Limits.Default.MaxAnalysisBytes,
            "`interpolate`",
            services => FitWith(services, series, "'onsets': [0], 'duration': 5e6, 'interpolate': true"));
    }

    [Fact]
    public void A_duration_beyond_the_record_costs_no_memory()
    {
        var options = "'onsets': [0], 'duration': 5e6, 'interpolate': true";

        AssertHolds(30, FitWith(Of(8 * Mebibyte), Breaths(Moderate, noise: 20), options).Phases[0].Tau);
    }

    [Theory]
    [InlineData("'onsets': [0], 'movingAverage': 60, 'interpolate': true", "`moving_average`")]
    [InlineData("'onsets': [0], 'model': 'piecewise', 'search': 'stochastic', 'draws': 2000", "`draws`")]
    public void A_request_runs_under_the_estimate_that_its_refusal_gives(string options, string remedy)
    {
        var series = Breaths(Moderate, noise: 20);

        var estimate = AssertRefuses(Mebibyte, remedy, services => FitWith(services, series, options));

        Assert.Equal(Fit(series, options), FitWith(Of(estimate), series, options));
    }

    [Fact]
    public void Searching_a_long_record_for_onsets_counts() => AssertRefuses(
        16 * Mebibyte, "`onsets`", services => FitWith(services, Sampled("vo2", Moderate, -1e5, 1e5, 1e4), ""));

    [Fact]
    public void Whippr_puts_only_the_baseline_and_the_window_on_the_grid()
    {
        var near = Sampled("vo2", time => Moderate(time - 360), from: 0, to: 720, step: 2, noise: 20);
        var series = near with { Times = [.. near.Times, 9e6], Values = [.. near.Values, 1900] };
        const string options = "'preset': 'whippr', 'onsets': [360]";

        var fit = FitWith(Of(4 * Mebibyte), series, options);

        Assert.Equal(30, fit.Phases[0].Tau.Value, tolerance: 2);
        AssertRefuses(
            Limits.Default.MaxAnalysisBytes,
            "`duration`",
            services => FitWith(services, series, $"{options}, 'duration': 9e6"));
    }

    [Fact]
    public void A_plan_for_millions_of_breaths_counts()
    {
        var plan = new PlanRepeatsRequest { Amplitude = 1000, NoiseSd = 100, Duration = 9e4, BreathInterval = 0.01 };

        AssertRefuses(
            256 * Mebibyte,
            "`breath_interval`",
            each => new KineticsService.KineticsServiceClient(each).PlanRepeats(plan, cancellationToken: Token));
    }

    [Fact]
    public void A_curve_over_several_blocks_has_the_values_and_slopes_of_its_formula()
    {
        var times = Interpolation.Grid(-10, 0.05, 5003);

        var (values, slopes) = new Curve([800, 1100, 12, 30], Piecewise: false).Linearize(times);

        Assert.All(times, (time, i) => Assert.Equal(Moderate(time), values[i], 1e-9));
        Assert.All(times, (time, i) => Assert.Equal(Rise(time, 1, 12, 30), slopes[Curve.Amplitude(0)][i], 1e-12));
    }

    private static FitKineticsResponse FitWith(CallInvoker services, Series series, string options) =>
        new KineticsService.KineticsServiceClient(services).FitKinetics(
            new() { Signals = Set(series), Options = Parse(options) }, cancellationToken: Token);
}
