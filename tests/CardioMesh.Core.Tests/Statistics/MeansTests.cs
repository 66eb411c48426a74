using CardioMesh.Core.Statistics;
using static CardioMesh.Core.Tests.Statistics.Samples;

namespace CardioMesh.Core.Tests.Statistics;

public class MeansTests
{
    [Fact]
    public void A_description_matches_numpy_quantile_and_t_interval()
    {
        var (sample, tied) = (Description.Of(A), Description.Of(Tied));

        Assert.Equal(29.966666666666665, sample.Mean, 1e-12);
        Assert.Equal(5.8193642264426115, sample.StandardDeviation!.Value, 1e-12);
        Assert.Equal(25.493507343519354, sample.MeanEstimate("s").Low, 1e-8);
        Assert.Equal(
            (3, 5, 7.5, 8, 12), (tied.Minimum, tied.LowerQuartile, tied.Median, tied.UpperQuartile, tied.Maximum));
    }

    [Fact]
    public void One_value_has_no_spread_and_no_interval()
    {
        Assert.Equal(new Description(1, 7, null, 7, 7, 7, 7, 7), Description.Of([7]));
        Assert.False(Description.Of([7]).MeanEstimate("s").HasLow);
    }

    [Theory]
    [InlineData(9, 9, -2.6178646525810003, 0.018651061247857405, -2.6178646525810003, 0.019100724743689373)]
    [InlineData(9, 4, -1.8591060332458584, 0.0899494146208593, -1.7692092182821741, 0.13446954650090914)]
    [InlineData(2, 2, -1.8592462526598004, 0.2040825421015168, -1.8592462526598004, 0.22821885849835796)]
    public void Student_and_Welch_match_ttest_ind(int m, int n, double t, double p, double welchT, double welchP)
    {
        var (student, welch) = (TTest.Student(A.AsSpan(..m), B.AsSpan(..n)), TTest.Welch(A.AsSpan(..m), B.AsSpan(..n)));

        Assert.Equal(t, student.T, 1e-11);
        Assert.Equal(p, student.P, 1e-11);
        Assert.Equal(welchT, welch.T, 1e-11);
        Assert.Equal(welchP, welch.P, 1e-11);
    }

    [Theory]
    [InlineData(9, -2.960623172240269, 0.018128944252860567, -14.290428143123158)]
    [InlineData(2, -5.785714285714293, 0.10895658622107864, -25.888686631004916)]
    public void Pairs_match_ttest_rel(int count, double t, double p, double low)
    {
        var test = TTest.Paired(A.AsSpan(..count), B.AsSpan(..count));

        Assert.Equal(t, test.T, 1e-11);
        Assert.Equal(p, test.P, 1e-11);
        Assert.Equal(low, test.ToEstimate("s").Low, 1e-7);
    }

    [Fact]
    public void One_sample_matches_ttest_1samp() => Assert.Equal(0.03362513877516615, TTest.OneSample(A, 25).P, 1e-11);

    [Fact]
    public void Unequal_groups_match_f_oneway()
    {
        Assert.Equal(2.2370670809728685, Anova.OneWay([A, B[..5], C]).F, 1e-11);
        Assert.Equal(0.13280872044465386, Anova.OneWay([A, B[..5], C]).P, 1e-11);
        Assert.Equal(0.060587813545888526, Anova.OneWay([Tied, AlsoTied, [3]]).P, 1e-11);
    }

    /// <summary>From the sums of squares in NumPy, and epsilon from the eigenvalues of the Helmert contrasts.</summary>
    [Fact]
    public void Repeated_measures_match_the_definition()
    {
        var anova = Anova.RepeatedMeasures([A, B, C]);

        Assert.Equal(7.874782233171228, anova.F, 1e-11);
        Assert.Equal(0.0041596585671795075, anova.P, 1e-11);
        Assert.Equal(0.5763119188408228, anova.Sphericity, 1e-11);
        Assert.Equal(0.01763148032990544, anova.CorrectedP, 1e-11);
    }

    [Fact]
    public void Two_repeated_measures_are_the_paired_t_test() =>
        Assert.Equal(0.018128944252860567, Anova.RepeatedMeasures([A, B]).CorrectedP, 1e-11);

    [Fact]
    public void Holm_steps_down_and_never_falls() =>
        Assert.Equal(
            [0.04, 0.09, 0.09, 0.025, 0.7], Holm.Adjust([0.01, 0.04, 0.03, 0.005, 0.7]).Select(p => Math.Round(p, 12)));

    [Fact]
    public void Samples_that_support_no_test_are_refused()
    {
        Refused("TOO_FEW_VALUES", () => Description.Of([]));
        Refused("TOO_FEW_VALUES", () => TTest.Welch([1], A));
        Refused("TOO_FEW_VALUES", () => Anova.OneWay([[1], [2]]));
        Refused("UNPAIRED", () => TTest.Paired(A, Tied));
        Refused("NOT_FINITE", () => TTest.OneSample([1, double.NaN, 3]));
        Refused("NO_VARIATION", () => TTest.Student([0.1, 0.1, 0.1], [0.7, 0.7, 0.7]));
        Refused("NO_VARIATION", () => TTest.Paired([1.1, 2.1, 30.1], [1, 2, 30]));
        Refused("NO_VARIATION", () => Anova.RepeatedMeasures([[1.1, 2.1, 30.1], [1, 2, 30]]));
    }
}
