using CardioMesh.Core.Statistics;
using MathNet.Numerics.Distributions;
using static CardioMesh.Core.Tests.Statistics.Samples;

namespace CardioMesh.Core.Tests.Statistics;

public class AgreementTests
{
    [Theory]
    [InlineData(9, 0.8428519028949023, 0.004328443403894611, 0.40598008047097506)]
    [InlineData(4, 0.8479687628913244, 0.1520312371086756, -0.6113572666472984)]
    [InlineData(3, 0.5625635680442446, 0.6196303154369015, null)]
    [InlineData(2, 1, 1, null)]
    public void The_correlation_matches_pearsonr(int count, double r, double p, double? low)
    {
        var estimate = Pearson.Of(A.AsSpan(..count), C.AsSpan(..count)).ToEstimate();

        Assert.Equal(r, estimate.Value, 1e-12);
        Assert.Equal(p, estimate.P, 1e-11);
        Assert.Equal(low.HasValue, estimate.HasLow);
        Assert.Equal(low ?? 0, estimate.Low, 1e-9);
    }

    [Fact]
    public void A_perfect_line_has_a_p_of_zero() => Assert.Equal(0, Pearson.Of(A, A).ToEstimate().P);

    [Fact]
    public void Bias_and_limits_match_numpy_and_ttest_rel()
    {
        var agreement = BlandAltman.Of(A, C);

        Assert.Equal(-2.9555555555555544, agreement.Bias, 1e-12);
        Assert.Equal(-9.230702335600714, agreement.LowerLimit, 1e-12);
        Assert.Equal(3.319591224489605, agreement.UpperLimit, 1e-12);
        Assert.Equal(0.024317553894718673, agreement.BiasEstimate("s").P, 1e-11);
    }

    [Theory, InlineData(5, 4000), InlineData(30, 4000), InlineData(3000, 600)]
    public void The_intervals_of_the_limits_cover_the_true_ones(int count, int runs)
    {
        var random = new Random(1);
        var covered = Enumerable.Range(0, runs).Count(_ =>
        {
            double[] differences = [.. Normal.Samples(random, 0, 1).Take(count)];
            var (_, upper) = BlandAltman.Of(differences, new double[count]).LimitEstimates("s");
            return upper.Low < 1.96 && 1.96 < upper.High;
        });

        Assert.InRange((double)covered / runs, 0.93, 0.975);
    }

    [Fact]
    public void The_limits_of_very_many_pairs_have_the_large_sample_interval() =>
        Assert.Equal(
            1.96 * Math.Sqrt(2.9208e-6), new BlandAltman(0, 1, 1_000_000).LimitEstimates("").Upper.High - 1.96, 1e-5);
}
