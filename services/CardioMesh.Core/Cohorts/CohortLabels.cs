using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Core.Cohorts;

/// <summary>What a study's values can be grouped, paired and filtered by.</summary>
public static class CohortLabels
{
    public static IReadOnlyList<string> All { get; } =
    [
        "site", "group", "sex", CohortQuestion.RecordingLabel, CohortQuestion.RuleLabel, "subject", "approved",
        "age", "mass", "height",
    ];

    public static Dictionary<string, string> Of(Subject subject) => new()
    {
        ["subject"] = subject.Name.Split('/')[^1],
        ["site"] = subject.Site,
        ["group"] = subject.Attributes?.Group ?? "",
        ["sex"] = subject.Attributes?.Sex ?? "",
        ["age"] = subject.Attributes is { HasAge: true } ? $"{subject.Attributes.Age}" : "",
        ["mass"] = subject.Attributes is { HasMass: true } ? $"{subject.Attributes.Mass}" : "",
        ["height"] = subject.Attributes is { HasHeight: true } ? $"{subject.Attributes.Height}" : "",
    };

    public static Dictionary<string, string> Of(Subject subject, ResourceName recording, Result result) =>
        new(Of(subject))
        {
            [CohortQuestion.RecordingLabel] = recording.Id,
            [CohortQuestion.RuleLabel] = result.Rule.Id,
            ["approved"] = result.Approval is null ? "no" : "yes",
        };

    /// <summary>The values of those fields that the result holds, under these labels.</summary>
    public static List<CohortValue> Read(
        IEnumerable<ResultPath> paths, Result result, Dictionary<string, string> labels) =>
    [
        .. paths.Select(path => path.Read(result)).OfType<CohortValue>()
            .Select(value => new CohortValue(value) { Subject = labels["subject"], Labels = { labels } }),
    ];
}
