using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

public static class TuningComparisonReport
{
    public static Report Of(CompareFirTuningsResponse response)
    {
        var kind = response.Options.Holdout > 0 ? "held-out" : "in-sample";
        (string Name, FirComparison Result)[] both =
            [("onset", response.Onset), ("onset and recovery", response.OnsetAndRecovery)];
        var parts = Array.FindAll(both, part => part.Result is not null);
        return new Report($"Tunings compared: {response.First} and {response.Second}")
        {
            Figure = new Figure(
                $"Each recording's {kind} fit under both tunings. Above the line, {response.Second} is better.")
                .Row([.. parts.Select(part => Draw(response, part.Name, part.Result))]),
            Tables =
            [
                new(
                    $"Median free-run {kind} fit, and the second tuning's mean advantage",
                    ["part", "n", response.First, response.Second, "advantage", "signed-rank p", "rank-sum p"],
                    [.. parts.Select(part => Row(part.Name, part.Result))]),
            ],
            Methods =
                $"The response of {response.Options.Output} to {response.Options.Input} was estimated under both "
                + $"tunings, on the onset alone and on onset and recovery. The {kind} fits were compared by the "
                + "Wilcoxon signed-rank test, since they are paired, and also by the rank-sum test. Both are "
                + "two-sided.",
        };
    }

    private static string[] Row(string name, FirComparison comparison) =>
    [
        name,
        $"{comparison.Recordings.Count(recording => recording.Exclusion is "")}",
        FirTables.Percent(comparison.FirstMedian),
        FirTables.Percent(comparison.SecondMedian),
        EstimateText.InLine(comparison.MeanDifference),
        comparison.HasSignedRankP ? $"{comparison.SignedRankP:G2}" : "-",
        comparison.HasRankSumP ? $"{comparison.RankSumP:G2}" : "-",
    ];

    private static Panel Draw(CompareFirTuningsResponse response, string title, FirComparison comparison)
    {
        var pairs = comparison.Recordings.Where(recording => recording.Exclusion is "")
            .Select(each => each.FitPercents)
            .ToList();
        double[] ends = [pairs.Min(pair => pair.Min()), pairs.Max(pair => pair.Max())];
        return new Panel($"Fit, {response.First} (%)", $"Fit, {response.Second} (%)") { Title = title }
            .Line(ends, ends, ink: Ink.Grey, stroke: Stroke.Thin)
            .Points(pairs.Select(pair => pair[0]), pairs.Select(pair => pair[1]));
    }
}
