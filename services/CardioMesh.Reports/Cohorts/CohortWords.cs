using System.Text.RegularExpressions;
using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Reports.Cohorts;

/// <summary>What a reader calls the parts of a cohort's statistics.</summary>
public static partial class CohortWords
{
    public static string TitleOf(CohortSample sample) => sample.Title is "" ? sample.Name : sample.Title;

    public static string TitleOfSample(this CohortStatistics response, string name) =>
        TitleOf(response.Samples.First(sample => sample.Name == name));

    public static IList<string> Quantities(this CohortStatistics response) =>
        response.FieldTitles.Count > 0 ? response.FieldTitles : response.Options.Fields;

    /// <summary>What sorts the values into samples. Empty where their fields do.</summary>
    public static string Factor(this CohortStatistics response) =>
        response.Options.By + response.Options.Within is var label && label is CohortQuestion.RecordingLabel
            ? "visit"
            : label;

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
        return isOrdered
            ? samples
            : [
                .. samples.OrderBy(sample => Earlier().IsMatch(sample.Name) ? 0 : Later().IsMatch(sample.Name) ? 2 : 1)
                    .ThenBy(
                        sample => Digits().Replace(sample.Name, number => number.Value.PadLeft(9, '0')),
                        StringComparer.Ordinal),
            ];
    }

    [GeneratedRegex(@"(?<![a-z])(pre|before|baseline)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Earlier();

    [GeneratedRegex(@"(?<![a-z])(post|after)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Later();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
