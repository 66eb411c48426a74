using CardioMesh.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Kinetics.Tests;

public class PiecewiseTests
{
    private const string ThreePhases = "'model': 'piecewise', 'phaseCount': 3, 'keepErrant': true, 'duration': 420";

    [Fact]
    public void A_noise_free_curve_gives_back_its_starts_and_time_constants()
    {
        var fit = Fit(Sampled("vo2", Truth, -60, 240, step: 3), "'model': 'piecewise'");

        var found = fit.Phases.SelectMany(phase => new[] { phase.Amplitude.Value, phase.Delay.Value, phase.Tau.Value });
        Assert.Equal([400, 0, 9, 1500, 21, 28, 450, 135, 160], found, (one, other) => Math.Abs(one - other) < 0.01);
        Assert.Equal(["cardiodynamic", "primary", "slow"], fit.Phases.Select(phase => phase.Name));
        Assert.Equal(21 + 28, fit.MeanResponseTime.Value, 0.01);

        // The area under the steady state of phases I and II, summed in steps of 10 ms.
        var area = Enumerable.Range(0, 60_000).Select(k => (k + 0.5) / 100)
            .Sum(time => Rise(21, 400, 0, 9) - Rise(Math.Min(time, 21), 400, 0, 9) + 1500 - Rise(time, 1500, 21, 28));
        Assert.Equal(area / 100 / 60, fit.OxygenDeficit.Value, 0.05);
    }

    [Theory, InlineData(1, 20), InlineData(2, 100), InlineData(3, 250)]
    public void The_search_equals_brute_force_over_all_starts(int seed, double noise)
    {
        var breaths = new BreathSimulator(noise, MeanInterval: 16).Simulate("vo2", Truth, 0, 300, new Random(seed));
        var (times, count) = (breaths.Times, breaths.Count);

        var bruteForce = (
            from second in Enumerable.Range(2, count / 2 - 2)
            from third in Enumerable.Range(second + 2, count - 5 - (second + 2))
            select LeastRss(breaths, [0, times[second], times[third], double.MaxValue])).Min();

        Assert.Equal(1, Fit(breaths, ThreePhases).Rss / bruteForce, 1e-5);
    }

    [Fact]
    public void Ten_samples_allow_one_set_of_starts_and_nine_none()
    {
        var fit = Fit(Sampled("vo2", Truth, 0, 200, step: 20, noise: 10), ThreePhases);

        Assert.Equal([0, 60, 100], fit.Phases.Select(phase => phase.Delay.Value));
        var refusal = Assert.Throws<RefusalException>(() => Fit(Sampled("vo2", Truth, 0, 180, step: 20), ThreePhases));
        Assert.Equal("TOO_FEW_POINTS", refusal.Reason);
    }

    [Fact]
    public void The_stochastic_search_depends_on_its_seed_and_never_beats_the_global_one()
    {
        var breaths = new BreathSimulator(NoiseSd: 90).Simulate("vo2", Truth, 0, 420, new Random(1));

        var draws = ((int[])[1, 2, 1])
            .Select(seed => Fit(breaths, $"{ThreePhases}, 'search': 'stochastic', 'draws': 60, 'seed': {seed}"))
            .ToList();

        Assert.Equal(draws[0], draws[2]);
        Assert.NotEqual(draws[0].Rss, draws[1].Rss);
        Assert.Equal(2, draws[1].Provenance.Seed);
        Assert.InRange(Fit(breaths, ThreePhases).Rss, 0, draws.Min(fit => fit.Rss));
    }

    [Fact]
    public void Corrected_aic_counts_the_starts_and_keeps_one_phase_for_one_exponential()
    {
        var fit = Fit(Sampled("vo2", time => 800 + Rise(time, 1000, 0, 35), -60, 240, step: 3), "'model': 'piecewise'");

        Assert.Equal([2, 5, 8], fit.Comparison.Select(row => row.ParameterCount));
        Assert.Equal(35, Assert.Single(fit.Phases).Tau.Value, 1e-4);
    }

    private static double Truth(double time) =>
        800 + Rise(Math.Min(time, 21), 400, 0, 9) + Rise(Math.Min(time, 135), 1500, 21, 28) + Rise(time, 450, 135, 160);

    /// <summary>
    /// Shares nothing with the search: MathNet solves the amplitudes, and each log tau is scanned in turn.
    /// </summary>
    private static double LeastRss(Series breaths, double[] starts)
    {
        var (values, top) = (Vector<double>.Build.Dense(breaths.Values), Math.Log(1000));
        double[] logTaus = [Math.Log(10), Math.Log(30), Math.Log(150)];
        for (var (turn, reach) = (0, top); turn < 36; turn++, reach = turn < 6 ? top : 0.6)
        {
            var (phase, from) = (turn % 3, logTaus[turn % 3]);
            var (low, high) = (Math.Max(from - reach, 0), Math.Min(from + reach, top));
            logTaus[phase] = turn < 6
                ? Enumerable.Range(0, 15).Select(k => top * k / 14).MinBy(logTau => Rss(phase, logTau))
                : GoldenSection.Minimize(logTau => Rss(phase, logTau), low, high, turn < 30 ? 1e-3 : 1e-6);
        }

        return Rss(0, logTaus[0]);

        double Rss(int phase, double logTau)
        {
            logTaus[phase] = logTau;
            var basis = Matrix<double>.Build.Dense(breaths.Count, 4, (i, k) => k == 3
                ? 1
                : Rise(Math.Min(breaths.Times[i], starts[k + 1]), 1, starts[k], Math.Exp(logTaus[k])));
            var amplitudes = basis.TransposeThisAndMultiply(basis).Solve(basis.TransposeThisAndMultiply(values));
            var residuals = basis * amplitudes - values;
            return residuals * residuals is var rss && double.IsFinite(rss) ? rss : double.MaxValue;
        }
    }
}
