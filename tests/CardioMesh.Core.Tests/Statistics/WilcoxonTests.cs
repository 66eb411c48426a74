using CardioMesh.Core.Statistics;
using CsCheck;
using static CardioMesh.Core.Tests.Statistics.Samples;

namespace CardioMesh.Core.Tests.Statistics;

public class WilcoxonTests
{
    [Fact]
    public void Ten_positive_values_give_the_published_z()
    {
        var test = Wilcoxon.SignedRank([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);

        Assert.Equal(2.803, test.Z, 5e-4);
        Assert.Equal(0.005, test.AsymptoticP, 5e-4);
        Assert.Equal(2.0 / 1024, test.P);
    }

    [Theory]
    [InlineData(9, 9, 14, 0.018757712875359933, 0.019283369986269568)]
    [InlineData(3, 5, 1, 0.07142857142857142, 0.0526323025657406)]
    [InlineData(9, 2, 3, 0.21818181818181817, 0.15729920705028502)]
    public void Rank_sums_match_mannwhitneyu(int m, int n, double u, double exact, double asymptotic) =>
        Check(Wilcoxon.RankSum(A.AsSpan(..m), B.AsSpan(..n)), u, exact, asymptotic);

    [Theory]
    [InlineData(8, 14, 0.05858585858585859, 0.053356474782387565)]
    [InlineData(4, 2, 0.01616161616161616, 0.016065426995984625)]
    public void Tied_rank_sums_match_permutation_test(int count, double u, double exact, double asymptotic) =>
        Check(Wilcoxon.RankSum(Tied.AsSpan(..count), AlsoTied), u, exact, asymptotic);

    [Fact]
    public void Signed_ranks_match_wilcoxon() => Check(Wilcoxon.SignedRank(A, B), 4, 0.02734375, 0.028401837044201694);

    [Fact]
    public void Signed_ranks_with_ties_and_a_zero_match_permutation_test() =>
        Check(Wilcoxon.SignedRank([2, -2, 3, 0, 3, 3, -1, 5, 7, 2]), 45 - 4, 0.03125, 0.027297649287705585);

    [Fact]
    public void Large_tied_samples_match_the_normal_approximations()
    {
        Check(Wilcoxon.RankSum(Wave(200, 1), Wave(150, 2, shift: 1)), 13351, 0.07782219466151459, 0.07782219466151459);
        Assert.Equal(0.008968361952972152, Wilcoxon.SignedRank(Wave(300, 1, shift: 1)).P, 1e-11);
    }

    [Fact]
    public void Decimal_differences_tie_as_they_do_on_paper() =>
        Assert.Equal(Wilcoxon.SignedRank([1, 1, -1, 3]), Wilcoxon.SignedRank([1.1, 20.1, 300, 0.3], [1, 20, 300.1, 0]));

    [Fact]
    public void Equal_values_are_refused()
    {
        Refused("NO_VARIATION", () => Wilcoxon.SignedRank(A, A));
        Refused("NO_VARIATION", () => Wilcoxon.RankSum([2, 2], [2]));
    }

    [Fact]
    public void Swapping_the_groups_turns_z_and_keeps_p()
    {
        var group = Gen.Int[0, 9].Select(value => (double)value).Array[1, 40];
        Gen.Select(group, group).Array[100].Sample(
            cases => Assert.All(cases, pair =>
            {
                double[] first = [-1, .. pair.Item1];
                var (one, other) = (Wilcoxon.RankSum(first, pair.Item2), Wilcoxon.RankSum(pair.Item2, first));
                Assert.Equal(one.Z, -other.Z, 1e-9);
                Assert.Equal(one.P, other.P, 1e-9);
                Assert.InRange(one.P, double.Epsilon, 1);
            }),
            seed: "0000000000a1",
            iter: 1);
    }

    private static void Check(Wilcoxon test, double statistic, double p, double asymptotic)
    {
        Assert.Equal(statistic, test.Statistic);
        Assert.Equal(p, test.P, 1e-11);
        Assert.Equal(asymptotic, test.AsymptoticP, 1e-11);
    }
}
