namespace CardioMesh.Core.Statistics;

/// <summary>Friedman's test of several conditions, by each subject's ranks, corrected for ties.</summary>
public sealed record Friedman(double ChiSquared, int DegreesOfFreedom, int Subjects)
{
    public double P => Tails.AboveChiSquared(ChiSquared, DegreesOfFreedom);

    /// <summary>From 0 to 1, where every subject ranks the conditions alike.</summary>
    public double KendallW => ChiSquared / (Subjects * DegreesOfFreedom);

    /// <param name="conditions">For each of two or more, the values of the same subjects in the same order.</param>
    public static Friedman Of(IReadOnlyList<double[]> conditions)
    {
        const string test = "Friedman's test";
        Sample.RequireRepeated(conditions, test);
        var (count, subjects) = (conditions.Count, conditions[0].Length);
        var ranks = Enumerable.Range(0, subjects)
            .Select(subject => Wilcoxon.DoubledRanks([.. conditions.Select(condition => condition[subject])]))
            .Select(doubled => Array.ConvertAll(doubled, rank => (rank - count - 1) / 2.0))
            .ToList();
        var scatter = ranks.Sum(subject => subject.Sum(rank => rank * rank));
        Sample.RequireSpread(scatter, test);
        var between =
            Enumerable.Range(0, count).Sum(condition => Math.Pow(ranks.Sum(subject => subject[condition]), 2));
        return new((count - 1) * between / scatter, count - 1, subjects);
    }
}
