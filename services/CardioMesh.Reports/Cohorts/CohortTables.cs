using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

/// <summary>A cohort's statistics as the tables of a paper.</summary>
public static class CohortTables
{
    private static readonly Dictionary<string, (string Title, string Symbol)> Tests = new()
    {
        ["one-sample-t"] = ("One-sample t", "t"),
        ["paired-t"] = ("Paired t", "t"),
        ["student-t"] = ("Student's t", "t"),
        ["welch-t"] = ("Welch's t", "t"),
        ["signed-rank"] = ("Wilcoxon signed-rank", "W+"),
        ["rank-sum"] = ("Wilcoxon rank-sum", "U"),
        ["anova"] = ("One-way ANOVA", "F"),
        ["repeated-anova"] = ("Repeated-measures ANOVA", "F"),
        ["friedman"] = ("Friedman", "χ²"),
        ["pearson"] = ("Pearson's correlation", "r"),
        ["shapiro-wilk"] = ("Shapiro-Wilk", "W"),
        ["chi-squared"] = ("χ² goodness of fit", "χ²"),
    };

    public static string TitleOf(string test) => Tests.GetValueOrDefault(test, (test, "")).Item1;

    /// <summary>What was tested, with the sign of any difference.</summary>
    public static string SamplesOf(HypothesisTest test, CohortStatistics response) => test.Samples.Count > 2
        ? "all"
        : string.Join(test.Name == "pearson" ? ", " : " − ", test.Samples.Select(response.TitleOfSample));

    public static IEnumerable<ReportTable> Of(CohortStatistics response)
    {
        yield return new(
            "Description",
            ["", "n", "mean (95% interval)", "SD", "median", "quartiles", "range"],
            [.. response.Samples.Select(Row)]);
        yield return new(
            "Counts", ["", "subjects"], [.. response.Counts.Select(each => new[] { each.Category, $"{each.Count}" })]);

        string[] headers = ["", "of", "statistic", "p", "corrected p", "estimate (95% interval)", "effect size"];
        var rows = TestsShown(response).Select(test => Row(test, response)).ToList();
        var filled =
            Enumerable.Range(0, headers.Length).Where(column => rows.Exists(row => row[column] != "")).ToList();
        yield return new(
            "Tests",
            filled.ConvertAll(column => headers[column]),
            rows.ConvertAll(row => filled.ConvertAll(column => row[column])));
        yield return ReportTable.OfEstimates(
            "Agreement",
            ("bias", response.Agreement?.Bias),
            ("lower limit", response.Agreement?.LowerLimit),
            ("upper limit", response.Agreement?.UpperLimit));
        yield return ReportTable.OfEstimates(
            "Repeatability, if these are repeats of one measurement",
            ("ICC(2,1)", response.Reliability?.Icc),
            ("typical error", response.Reliability?.TypicalError),
            ("within-subject CV", response.Reliability?.WithinSubjectCv),
            ("smallest detectable change", response.Reliability?.SmallestDetectableChange));
        foreach (var table in response.MixedModel is { } model ? MixedModelView.Tables(model) : [])
        {
            yield return table;
        }

        yield return new(
            "Each subject, drawn towards the others. Tests use the measured values",
            ["", "sample", "measured", "SE", "drawn towards the others"],
            [.. response.Samples.SelectMany(sample => sample.Shrunken, Row)]);
    }

    /// <summary>Of two samples, Friedman's is only a rough sign test.</summary>
    internal static IEnumerable<HypothesisTest> TestsShown(CohortStatistics response) =>
        response.Friedman is { Samples.Count: > 2 } friedman ? response.Tests.Prepend(friedman) : response.Tests;

    private static string[] Row(CohortSample sample, ShrunkenValue value) =>
    [
        value.Subject,
        CohortWords.TitleOf(sample),
        EstimateText.InLine(value.Raw),
        Number(value.Raw.StandardError),
        EstimateText.InLine(new(value.Raw) { Value = value.Shrunken.Value }),
    ];

    private static string[] Row(CohortSample sample) =>
    [
        CohortWords.TitleOf(sample),
        $"{sample.Count}",
        EstimateText.InLine(sample.Mean),
        sample.HasStandardDeviation ? Number(sample.StandardDeviation) : "-",
        Number(sample.Median),
        $"{Number(sample.LowerQuartile)} to {Number(sample.UpperQuartile)}",
        $"{Number(sample.Minimum)} to {Number(sample.Maximum)}",
    ];

    private static string[] Row(HypothesisTest test, CohortStatistics response)
    {
        var freedom = test.DegreesOfFreedom.Count > 0
            ? $"({string.Join(", ", test.DegreesOfFreedom.Select(df => $"{df:0.#}"))})"
            : "";
        var symbol = Tests.GetValueOrDefault(test.Name).Symbol;
        return
        [
            TitleOf(test.Name),
            SamplesOf(test, response),
            $"{symbol}{freedom} = {test.Statistic:0.###}" + (test.HasZ ? $", Z = {test.Z:0.###}" : ""),
            CohortWords.Probability(test.P) + (test.Exact ? " exact" : ""),
            test.HasCorrectedP ? CohortWords.Probability(test.CorrectedP) : "",
            test.Estimate is null ? "" : EstimateText.InLine(test.Estimate),
            test.HasEffectSize
                ? $"{symbol switch { "F" => "η²", "χ²" => "W", _ => "d" }} = {test.EffectSize:0.00}"
                : "",
        ];
    }

    private static string Number(double value) => Math.Abs(value) is >= 1e4 and < 1e9 ? $"{value:0}" : $"{value:G4}";
}
