namespace CardioMesh.Core.Statistics;

/// <summary>Pearson's χ² test of counts against the shares expected.</summary>
/// <param name="SmallestExpected">The smallest expected count. Below about 5 the p is rough.</param>
public sealed record GoodnessOfFit(double ChiSquared, int DegreesOfFreedom, double SmallestExpected)
{
    public double P => Tails.AboveChiSquared(ChiSquared, DegreesOfFreedom);

    /// <param name="shares">The expected proportions, on any scale. Equal ones where empty.</param>
    public static GoodnessOfFit Of(ReadOnlySpan<int> counts, ReadOnlySpan<double> shares = default)
    {
        const string test = "The χ² test";
        var observed = Array.ConvertAll(counts.ToArray(), count => (double)count);
        var weights = shares.IsEmpty ? Array.ConvertAll(observed, _ => 1.0) : shares.ToArray();
        Sample.RequirePairs(observed, weights, 2, test);
        var (total, weight) = (observed.Sum(), weights.Sum());
        if (observed.Min() < 0 || total == 0 || !(weights.Min() > 1e-50))
        {
            throw RefusalException.BadData(
                "BAD_COUNTS", $"{test} needs counts of 0 or more, not all 0, and shares above 0. Check them.");
        }

        var expected = Array.ConvertAll(weights, share => total * share / weight);
        var statistic = observed.Zip(expected, (count, due) => (count - due) * (count - due) / due).Sum();
        return new(statistic, observed.Length - 1, expected.Min());
    }
}
