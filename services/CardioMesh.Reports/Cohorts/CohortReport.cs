using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

public static class CohortReport
{
    public static Report Of(CohortStatistics response) => Describe(response).About(response);

    private static Report Describe(CohortStatistics response) => new(TitleOf(response))
    {
        Figure = CohortFigure.Of(response),
        Tables = [.. CohortTables.Of(response)],
        Methods = string.Join(' ', MethodsOf(response)),
    };

    private static string TitleOf(CohortStatistics response) =>
        string.Join(", ", response.Quantities().DefaultIfEmpty("Counts"))
        + (response.Factor() is "" ? "" : $" by {response.Factor()}")
        + (response.Options.Within is "" || response.MixedModel is not null ? "" : ", within subjects");

    /// <summary>The sentences of its methods paragraph.</summary>
    public static IEnumerable<string> MethodsOf(CohortStatistics response)
    {
        var tests = CohortTables.TestsShown(response).Select(test => test.Name).ToHashSet();
        (bool Applies, string Sentence)[] sentences =
        [
            (response.Samples.Count > 0, "Each subject gave one value to a sample, the mean where there were several."),
            (response.Design == "paired", "Only subjects with a value in every sample were included."),
            (
                tests.Count > 0,
                $"The tests, all two-sided, were: {string.Join("; ", tests.Select(CohortTables.TitleOf))}."),
            (tests.Contains("chi-squared"), "The categories that occurred were tested against equal shares."),
            (response.Design == "single", $"The sample was tested against {response.Options.Against}."),
            (tests.Contains("signed-rank"), "Differences of zero were left out of the signed-rank test."),
            (response.Tests.Any(test => test.HasZ), "Tied values shared their ranks. A rank test's p is exact where so "
                + "marked, and otherwise from the normal approximation, corrected for ties and not for continuity."),
            (tests.Contains("repeated-anova"), "The ANOVA's corrected p is Greenhouse and Geisser's."),
            (
                response.Samples.Count > 2 && response.MixedModel is null,
                "Each kind of pairwise test was corrected by Holm's method; intervals were not."),
            (response.Agreement is not null, "The limits of agreement are the bias ± 1.96 SD of the differences."),
            (
                response.Reliability is not null,
                "Repeatability is Shrout and Fleiss's ICC(2,1), and the typical error of a "
                + "two-way analysis of variance. The smallest detectable change is 1.96 √2 typical errors."),
            (response.MixedModel is not null, response.MixedModel is null ? "" : MixedModelView.Methods(response)),
            (
                response.Samples.Any(sample => sample.Shrunken.Count > 0),
                "Values drawn towards the others are posterior "
                + "means of a normal hierarchical model of their sample, with flat priors on its mean and its SD."),
        ];
        return sentences.Where(each => each.Applies).Select(each => each.Sentence);
    }
}
