using System.Numerics.Tensors;

namespace CardioMesh.Core.Statistics;

/// <summary>One of Wilcoxon's two-sided rank tests. Tied values share the mean of their ranks.</summary>
/// <param name="Statistic">The sum of the positive ranks, or Mann and Whitney's U of the first group.</param>
/// <param name="Z">Corrected for ties and not for continuity. Positive where the first is the larger.</param>
/// <param name="ExactP">
/// From all arrangements of these very ranks, so right with ties too. Null for large samples.
/// </param>
/// <param name="Count">The values that were ranked.</param>
public sealed record Wilcoxon(double Statistic, double Z, double? ExactP, int Count)
{
    private const int MaxExactDifferences = 100;
    private const int MaxExactProductOfSizes = 2500;

    public double AsymptoticP => 2 * Tails.AboveZ(Math.Abs(Z));

    /// <summary>The exact p where there is one.</summary>
    public double P => ExactP ?? AsymptoticP;

    /// <summary>Whether pairs differ. Equal pairs are left out.</summary>
    public static Wilcoxon SignedRank(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        SignedRank(Sample.Differences(first, second, 1, "The signed-rank test"));

    /// <summary>Whether values centre on zero. Zeros are left out.</summary>
    public static Wilcoxon SignedRank(ReadOnlySpan<double> differences)
    {
        Sample.Require(differences, 1, "The signed-rank test");
        var signed = Array.FindAll(differences.ToArray(), difference => difference != 0);
        var ranks = DoubledRanks(Array.ConvertAll(signed, Math.Abs));
        var variance = ranks.Sum(rank => (double)rank * rank) / 4;
        Sample.RequireSpread(variance, "The signed-rank test");

        var positive = ranks.Where((_, index) => signed[index] > 0).Sum(rank => (long)rank);
        var expected = ranks.Length * (ranks.Length + 1.0) / 2;
        double? exact = ranks.Length <= MaxExactDifferences ? TwoSided(SumsOfAnySubset(ranks), (int)positive) : null;
        return new(positive / 2.0, (positive - expected) / Math.Sqrt(variance), exact, ranks.Length);
    }

    /// <summary>Whether two independent groups differ. Also known as the Mann-Whitney U test.</summary>
    public static Wilcoxon RankSum(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        const string test = "The rank-sum test";
        Sample.Require(first, 1, test);
        Sample.Require(second, 1, test);
        var ranks = DoubledRanks([.. first, .. second]);
        var (m, n, total) = ((double)first.Length, (double)second.Length, ranks.Length);
        var variance = m * n / total * Sample.Variance(Array.ConvertAll(ranks, rank => rank / 2.0));
        Sample.RequireSpread(variance, test);

        var u = ranks.Take(first.Length).Sum(rank => rank / 2.0) - m * (m + 1) / 2;
        var smaller = m <= n ? ranks[..first.Length] : ranks[first.Length..];
        double? exact = m * n <= MaxExactProductOfSizes
            ? TwoSided(SumsOfSubsets(ranks, smaller.Length), smaller.Sum())
            : null;
        return new(u, (u - m * n / 2) / Math.Sqrt(variance), exact, total);
    }

    /// <summary>Twice each rank, which makes the shared ones whole numbers too.</summary>
    internal static int[] DoubledRanks(double[] values)
    {
        var order = Enumerable.Range(0, values.Length).ToArray();
        Array.Sort(values, order);
        var ranks = new int[values.Length];
        for (int start = 0, end = 0; start < values.Length; start = end)
        {
            while (end < values.Length && values[end] == values[start])
            {
                end++;
            }

            foreach (var index in order.AsSpan(start..end))
            {
                ranks[index] = start + end + 1;
            }
        }

        return ranks;
    }

    /// <summary>For each sum, the number of subsets of the ranks that have it.</summary>
    private static double[] SumsOfAnySubset(int[] ranks)
    {
        var ways = new double[ranks.Sum() + 1];
        ways[0] = 1;
        foreach (var rank in ranks)
        {
            for (var sum = ways.Length - 1; sum >= rank; sum--)
            {
                ways[sum] += ways[sum - rank];
            }
        }

        return ways;
    }

    /// <summary>The same, for subsets of one size.</summary>
    private static double[] SumsOfSubsets(int[] ranks, int size)
    {
        var ways = Enumerable.Range(0, size + 1).Select(taken => new double[2 * ranks.Length * taken + 1]).ToArray();
        ways[0][0] = 1;
        foreach (var rank in ranks)
        {
            for (var taken = size; taken > 0; taken--)
            {
                var shifted = ways[taken].AsSpan(rank, ways[taken - 1].Length);
                TensorPrimitives.Add<double>(shifted, ways[taken - 1], shifted);
            }
        }

        return ways[size];
    }

    private static double TwoSided(ReadOnlySpan<double> ways, int observed)
    {
        var tail = Math.Min(TensorPrimitives.Sum(ways[..(observed + 1)]), TensorPrimitives.Sum(ways[observed..]));
        return Math.Min(1, 2 * tail / TensorPrimitives.Sum(ways));
    }
}
