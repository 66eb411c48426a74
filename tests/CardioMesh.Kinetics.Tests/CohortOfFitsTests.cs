using CardioMesh.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Kinetics.Tests;

public class CohortOfFitsTests
{
    [Fact]
    public void Drawing_single_repeats_towards_their_cohort_cuts_the_error_of_tau()
    {
        var random = new Random(1);

        var all = Enumerable.Range(0, 20).SelectMany(_ =>
        {
            double[] truths = [.. LogNormal.Samples(random, Math.Log(28), 0.25).Take(20)];
            var options = new KineticsOptions { Onsets = { 180 } };
            var fits = Array.ConvertAll(truths, tau => Fit(Step("vo2", tau, random), options).Phases[0].Tau);
            double[] raw = [.. fits.Select(fit => fit.Value)];
            return truths.Zip(raw, Shrinkage.Of(raw, [.. fits.Select(fit => fit.StandardError)]));
        }).ToList();

        var before = all.Sum(one => Math.Pow(one.Second - one.First, 2));
        var after = all.Sum(one => Math.Pow(one.Third - one.First, 2));
        Assert.InRange(Math.Sqrt(after / before), 0.7, 0.85);
        Assert.Equal(0, all.Average(one => one.Third - one.First), tolerance: 1);
    }

    [Fact]
    public void A_tau_of_predicted_vo2_warns_that_it_is_not_validated() => Assert.Contains(
        Fit(Step(
            "vo2_predicted", 30, new Random(1)), new KineticsOptions { Channel = "vo2_predicted", Onsets = { 180 } })
            .Quality.Notices,
        notice => notice is { Code: "PREDICTED_OUTPUT", Level: NoticeLevel.Check });

    private static Series Step(string channel, double tau, Random random) =>
        new BreathSimulator(NoiseSd: 100, Correlation: 0.3)
        .Simulate(channel, time => 800 + new FirstOrder(800, tau, Delay: 13).StepAt(time - 180), 0, 540, random);
}
