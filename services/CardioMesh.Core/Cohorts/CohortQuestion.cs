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

        if (new[] { Options.Fields.Count > 1, Options.By != "", Options.Within != "" }.Count(given => given) > 1)
        {
            throw RefusalException.BadOption(
                "by",
                "Compare one thing at a time: several fields, groups (by) or conditions (within). Filter the rest.");
        }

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

    /// <summary>The label that sorts values into samples. Empty where their field does.</summary>
    public string Factor => Options.By + Options.Within;

    public bool IsPaired => Options.Fields.Count > 1 || Options.Within != "";

    /// <summary>Every label that it groups, pairs or filters by.</summary>
    public IEnumerable<string> Labels =>
        filters.Select(filter => filter.Key).Append(Factor).Where(label => label != "");

    public bool Admits(IReadOnlyDictionary<string, string> labels) =>
        filters.All(filter => !labels.TryGetValue(filter.Key, out var value) || filter.Contains(value));

    /// <summary>For sorting the factor's values into the study's order. Those not listed come last.</summary>
    internal int PlaceOf(string level) => Factor switch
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
