using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>Options that have been checked, and the values that they let through.</summary>
public sealed class CohortQuestion
{
    public const string RuleLabel = "rule";
    public const string RecordingLabel = "recording";

    private const int MaxFields = 10;

    private readonly ILookup<string, string> filters;

    /// <exception cref="RefusalException">No data could answer it.</exception>
    public CohortQuestion(CohortOptions? options)
    {
        Options = options ?? new();
        if (Options.Fields.Count is 0 or > MaxFields || Options.Fields.Distinct().Count() < Options.Fields.Count)
        {
            throw RefusalException.BadOption("fields", $"Give from 1 to {MaxFields} different fields.");
        }

        if (Options.Fields.Count > 1 && Options.By + Options.Within != "")
        {
            throw RefusalException.BadOption(
                "by",
                "Compare one thing at a time: several fields, or one between groups (by) and conditions (within).");
        }

        OptionCheck.Require(
            Options.Covariates.Count == 0 || Options.Within != "",
            "covariates",
            "Covariates belong to a mixed model, which needs conditions to compare (within).");
        List<string> terms =
            [.. new[] { Options.By, Options.Within }.Where(label => label != ""), .. Options.Covariates];
        OptionCheck.Require(
            Options.Covariates.Count <= MaxFields && terms.Except([""]).Count() == terms.Count,
            "covariates",
            $"The groups, the conditions and up to {MaxFields} covariates must each have a label of their own.");

        if (!(Math.Abs(Options.Against) <= 1e50))
        {
            throw RefusalException.BadOption("against", "The value to test against is not a usable number. Give one.");
        }

        filters = Options.Filters
            .Select(filter => filter.Split('=', 2) is [{ Length: > 0 }, _] parts
                ? parts
                : throw RefusalException.BadOption("filters", $"'{filter}' is not LABEL=VALUE, such as site=north."))
            .ToLookup(parts => parts[0], parts => parts[1]);
    }

    public CohortOptions Options { get; }

    /// <summary>Gives the order and the names of visits, groups and sites. Empty where the values are given.</summary>
    public Study Study { get; init; } = new();

    /// <summary>The plain name of each field. Empty where the fields name themselves.</summary>
    public IReadOnlyList<string> FieldTitles { get; init; } = [];

    /// <summary>
    /// The label that sorts values into samples, and of two the conditions'. Empty where their field does.
    /// </summary>
    public string Factor => Options.Within is "" ? Options.By : Options.Within;

    public bool IsPaired => Options.Fields.Count > 1 || Options.Within != "";

    public bool IsMixed => Options.Within != "" && (Options.By != "" || Options.Covariates.Count > 0);

    /// <summary>Every label that it groups, pairs, adjusts or filters by.</summary>
    public IEnumerable<string> Labels =>
        filters.Select(filter => filter.Key).Concat([Options.By, Options.Within, .. Options.Covariates]).Except([""]);

    public bool Admits(IReadOnlyDictionary<string, string> labels) =>
        filters.All(filter => !labels.TryGetValue(filter.Key, out var value) || filter.Contains(value));

    /// <summary>In the order of the filters that name them, so that a caller can choose a difference's sign.</summary>
    internal List<string> LevelsOf(string label, IEnumerable<CohortValue> values)
    {
        var levels = values.Select(value => value.Labels.GetValueOrDefault(label, "")).Distinct()
            .OrderBy(level => Options.Filters.IndexOf($"{label}={level}"))
            .ThenBy(level => PlaceOf(label, level));
        return [.. IsMixed ? levels.ThenByTime(level => level) : levels.ThenBy(level => level, StringComparer.Ordinal)];
    }

    /// <summary>For sorting a label's values into the study's order. Those not listed come last.</summary>
    private int PlaceOf(string label, string level) => label switch
    {
        RecordingLabel => Study.PlaceOfVisit(level),
        "group" => Study.Groups.TakeWhile(group => group != level).Count(),
        "site" => Study.Sites.TakeWhile(site => site != level).Count(),
        _ => 0,
    };

    /// <summary>Empty where the sample's name serves.</summary>
    internal string TitleOf(string sample) => Factor switch
    {
        "" => FieldTitles.ElementAtOrDefault(Options.Fields.IndexOf(sample)) ?? "",
        RecordingLabel when Study.FindVisit(sample) is not null => Study.TitleOfVisit(sample),
        _ => "",
    };

    /// <summary>Refuses a label that the data does not have, since a filter on it would pass everything.</summary>
    public void RequireLabelsAmong(IReadOnlyCollection<string> known)
    {
        if (Labels.Except(known).FirstOrDefault() is { } unknown)
        {
            throw RefusalException.BadOption(
                "by", $"There is no label '{unknown}'. Use one of: {string.Join(", ", known.Take(50))}.");
        }
    }
}
