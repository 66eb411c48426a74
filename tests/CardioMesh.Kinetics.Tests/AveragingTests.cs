using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Tests;

public class AveragingTests
{
    [Theory]
    [InlineData("vo2", "on", 1, 30), InlineData("vo2", "off", -1, 30), InlineData("vo2", "on", 1, 85)]
    [InlineData("hr", "on", 1, 15), InlineData("ve", "off", -1, 60)]
    public void Auto_holds_the_tau_of_any_channel_and_direction(string channel, string direction, int sign, double tau)
    {
        var options = $"'model': 'auto', 'channel': '{channel}', 'direction': '{direction}', 'duration': 400";

        var taus = Enumerable.Range(1, 20)
            .Select(seed => Breaths(time => 2500 + Rise(time, sign * 1100, 12, tau), noise: 40, seed, channel))
            .Select(breaths => Fit(breaths, options).Phases[0].Tau)
            .ToList();

        Assert.InRange(taus.Count(found => found.Low <= tau && tau <= found.High), 17, 20);
        Assert.InRange(taus.Average(found => found.High / found.Low), 1, 2);
    }

    [Fact]
    public void Mono_warns_of_a_slow_component_with_the_tau_that_auto_gives()
    {
        var breaths = Breaths(Heavy, noise: 50);

        var (mono, auto) = (Fit(breaths, "'duration': 400"), Fit(breaths, "'duration': 400, 'model': 'auto'"));

        AssertHolds(30, auto.Phases[0].Tau);
        Assert.InRange(auto.SlowComponentProbability, 0.95, 1);
        Assert.Equal(Verdict.Check, mono.Quality.Verdict);
        Assert.Equal("SLOW_COMPONENT", mono.Quality.Notices[0].Code);
        Assert.Matches($"slow component.* tau is {auto.Phases[0].Tau.Value:0.0} s", mono.Warnings[0]);
    }

    [Fact]
    public void Delays_beyond_the_window_are_passed_over_or_refused()
    {
        var breaths = Breaths(Moderate, noise: 50);

        var wide = Fit(breaths, "'model': 'auto', 'delayBounds': {'low': -1000, 'high': 1e8}");
        var late = Assert.Throws<RefusalException>(
            () => Fit(breaths, "'model': 'auto', 'delayBounds': {'low': 300, 'high': 400}"));

        AssertHolds(30, wide.Phases[0].Tau);
        Assert.Equal("FLAT_SIGNAL", late.Reason);
    }

    [Fact]
    public void A_wide_interval_is_a_note_that_leaves_the_verdict_good()
    {
        var quality = Fit(Breaths(Moderate, noise: 120)).Quality;

        Assert.Equal(Verdict.Good, quality.Verdict);
        Assert.Contains(quality.Notices, notice => notice is { Code: "WIDE_INTERVAL", Level: NoticeLevel.Note });
    }

    [Theory, InlineData("moderate"), InlineData("heavy")]
    public void Auto_covers_tau_under_real_noise(string kind)
    {
        var random = new Random(5);
        var steps = RealBreathNoise.Stretches(stride: 60).Select(noise => RealBreathNoise.Step(noise, kind, random));

        var covered = steps.Average(step =>
            Fit(step.Breaths, "'model': 'auto', 'duration': 360").Phases[0].Tau is var tau
            && tau.Low <= step.Primary.Tau && step.Primary.Tau <= tau.High ? 1 : 0);

        Assert.InRange(covered, 0.9, 1);
    }

    [Fact]
    public void The_grids_products_are_those_of_the_curves_written_out()
    {
        var breaths = Breaths(Heavy, noise: 50);
        double[] times = [.. breaths.Times.Where(time => time > 5)], values = breaths.At(times);
        var (taus, delays, slow) = (new Axis(0, 5, 4), new Axis(0, 60, 7), new Axis(60, 100, 1));
        var grid = new ShapeGrid(times, values, null, baselineWeight: 1e18, slow, new(4, 5, 1));
        var withSlow = new double[4 * 7];

        var cells = grid.Scan(taus, delays, withSlow);

        Assert.All(cells.Index(), cell =>
        {
            double[] rise = [.. times.Select(t => Rise(t, 1, delays[cell.Index % 7], Math.Exp(taus[cell.Index / 7])))];
            var slowRise =
                times.Select(time => Rise(time, 1, 80, Math.Exp(4.5)) / Rise(times[^1], 1, 80, Math.Exp(4.5)));
            Assert.Equal(rise.Sum(level => level * level), cell.Item.Self, 1e-8);
            Assert.Equal(rise.Zip(values, (a, b) => a * b).Sum(), cell.Item.Data, 1e-5);
            Assert.Equal(rise.Zip(slowRise, (a, b) => a * b).Sum(), withSlow[cell.Index], 1e-8);
        });
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4)]
    public void At_the_end_of_an_interval_the_best_curve_with_that_tau_uses_up_the_allowance(int seed)
    {
        var breaths = Breaths(Moderate, noise: 90, seed);
        double[] times = [.. breaths.Times.Where(time => time > 20)];
        var points = new FitPoints(times, breaths.At(times), Baseline: 800);
        var (fit, allowance) = (Best(low: 1, high: 100), 4 * 90.0 * 90);

        var end = new Profile(points, fit, CancellationToken.None).End(Quantity.Parameter(Curve.Tau(0)), allowance, 5);

        Assert.Equal(1, (Best(end, end).Best.Rss - fit.Best.Rss) / allowance, 0.01);

        CurveFit Best(double low, double high) =>
            new MonoModel(new(PhaseRole.Primary, new(0, 60), new(low, high)), CancellationToken.None).Fit(points);
    }
}
