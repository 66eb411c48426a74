using CardioMesh.Core.Cohorts;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>What one result gives a cohort, and what a reader should know of it.</summary>
/// <param name="Options">Equal for two results whose rules differ at most in what belongs to one recording.</param>
internal sealed record Finding(
    string Analysis, string Options, Dictionary<string, string> Labels, List<CohortValue> Values)
{
    public string Rule => Labels[CohortQuestion.RuleLabel];

    public bool IsOutOfDate { get; init; }

    public bool HasFailed { get; init; }

    public bool IsWarned { get; init; }

    public bool IsCorrected { get; init; }

    public bool ReplacesStudyRule { get; init; }

    public static IEnumerable<string> Caveats(IReadOnlyCollection<Finding> all)
    {
        var (current, used) = (all.Where(one => !one.IsOutOfDate), all.Where(one => one.Values.Count > 0));
        (string Why, int Count)[] counts =
        [
            ("Left out, because they are being redone", all.Count(one => one.IsOutOfDate)),
            ("Left out, because the analysis failed", current.Count(one => one.HasFailed)),
            ("Left out, because they lack the field", current.Count(one => one is { HasFailed: false, Values: [] })),
            ("Used, but with warnings of their own", used.Count(one => one.IsWarned)),
            ("Used, with exclusions or options set by a correction", used.Count(one => one.IsCorrected)),
            ("Used, but from a recording's own rule in place of the study's", used.Count(one => one.ReplacesStudyRule)),
        ];
        var mixed =
            from one in used
            group one.Options by one.Rule into rule
            let sets = rule.Distinct().Count()
            where sets > 1
            select $"The results of the rule '{rule.Key}' come from {sets} different sets of options, so they may not "
                + "be comparable. Give every recording the same rule.";
        return counts.Where(each => each.Count > 0)
            .Select(each => $"{each.Why}: {each.Count:N0} of {all.Count:N0} results.")
            .Concat(mixed);
    }
}
