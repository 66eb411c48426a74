using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

/// <summary>What a reader calls the parts of a cohort's statistics.</summary>
public static class CohortWords
{
    public static string TitleOf(CohortSample sample) => sample.Title is "" ? sample.Name : sample.Title;

    public static string TitleOfSample(this CohortStatistics response, string name) =>
        TitleOf(response.Samples.First(sample => sample.Name == name));

    public static IList<string> Quantities(this CohortStatistics response) =>
        response.FieldTitles.Count > 0 ? response.FieldTitles : response.Options.Fields;

    /// <summary>What sorts the values into samples. Empty where their fields do.</summary>
    public static string Factor(this CohortStatistics response) =>
        string.Join(" and ", new[] { response.Options.By, response.Options.Within }.Except([""]).Select(OfLabel));

    public static string OfLabel(string label) => label is CohortQuestion.RecordingLabel ? "visit" : label;

    public static string Capitalized(string words) =>
        words is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : "";

    public static string Probability(double p) => p switch
    {
        < 0.001 => "< 0.001",

        // So that nothing on one side of 0.05 reads as if it were on it.
        > 0.0495 and < 0.0505 => $"{p:0.00000}",
        _ => $"{p:0.000}",
    };

    /// <summary>
    /// Samples that stand in the order of their names, for want of a design or filters, are drawn in the order that
    /// those names suggest: "pre" before "post", and "week 2" before "week 10".
    /// </summary>
    internal static List<CohortSample> InOrderOfTime(this CohortStatistics response)
    {
        var (options, samples) = (response.Options, response.Samples.ToList());
        var isOrdered = options.Within is ""
            || samples.Exists(sample => sample.Title is not "")
            || options.Filters.Any(filter => filter.StartsWith($"{options.Within}=", StringComparison.Ordinal));
        return isOrdered ? samples : [.. samples.OrderBy(_ => 0).ThenByTime(sample => sample.Name)];
    }
}
