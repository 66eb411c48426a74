using CardioMesh.Core.Statistics;
using static CardioMesh.Core.Tests.Statistics.Samples;

namespace CardioMesh.Core.Tests.Statistics;

public class DistributionTests
{
    /// <summary>SciPy 1.10 computes this one in single precision.</summary>
    [Theory]
    [InlineData(3, 1, 1), InlineData(4, 0.992912, 0.971877), InlineData(5, 0.945892, 0.707833)]
    [InlineData(6, 0.968352, 0.881189), InlineData(9, 0.942831, 0.611991), InlineData(11, 0.925986, 0.371688)]
    [InlineData(12, 0.916226, 0.256178), InlineData(50, 0.890312, 2.33568e-4), InlineData(2000, 0.896791, 1.0915e-34)]
    public void Normality_matches_shapiro(int count, double w, double p)
    {
        var test = ShapiroWilk.Of(count <= A.Length ? A[..count] : Wave(count, 1));

        Assert.Equal(w, test.W, 1e-5);
        Assert.Equal(1, test.P / p, count > 50 ? 1e-2 : 1e-4);
    }

    [Fact]
    public void Counts_match_the_published_value_and_chisquare()
    {
        Assert.Equal(28.683, GoodnessOfFit.Of([165, 81]).ChiSquared, 5e-4);
        Assert.Equal(8.525203453894342e-08, GoodnessOfFit.Of([165, 81]).P, 1e-18);
        Assert.Equal(0.925425895103616, GoodnessOfFit.Of([315, 108, 101, 32], [9, 3, 3, 1]).P, 1e-11);
        Assert.Equal(1, GoodnessOfFit.Of([4, 4]).P);
    }

    /// <summary>The first row is Cohen's; all agree with a search over <c>scipy.stats.nct</c>.</summary>
    [Theory]
    [InlineData(0.5, 0.8, 0.05, 64, 0.8014595579287103, 34), InlineData(0.2, 0.9, 0.01, 746, 0.9001682285457039, 376)]
    [InlineData(3, 0.8, 0.05, 4, 0.9389357457868631, 4), InlineData(0.02, 0.8, 0.05, 39246, 0.8000073652725932, 19625)]
    public void Sample_sizes_follow_the_noncentral_t(
        double effect, double power, double alpha, int each, double reached, int pairs)
    {
        Assert.Equal(each, SampleSize.ForTwoGroups(effect, power, alpha).Count);
        Assert.Equal(reached, SampleSize.ForTwoGroups(effect, power, alpha).Power, 1e-7);
        Assert.Equal(pairs, SampleSize.ForPairs(effect, power, alpha).Count);
    }

    [Fact]
    public void Impossible_questions_are_refused()
    {
        Refused("BAD_OPTION", () => SampleSize.ForPairs(0));
        Refused("BAD_OPTION", () => SampleSize.ForPairs(0.5, power: 80));
        Refused("BAD_COUNTS", () => GoodnessOfFit.Of([0, 0]));
        Refused("NO_VARIATION", () => ShapiroWilk.Of([0.1, 0.1, 0.1]));
    }
}
