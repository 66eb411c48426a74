using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Gathers a cohort's values from a study's stored results. A null site means every site.</summary>
public sealed class StudyCohorts(StudyReader reader)
{
    private const string SubjectRoot = "subject";

    public static IReadOnlyList<string> Labels { get; } =
        ["site", "group", "sex", CohortQuestion.RecordingLabel, CohortQuestion.RuleLabel, "subject"];

    public async Task<CohortStatistics> ComputeAsync(
        ResourceName study, string? site, CohortOptions? options, CancellationToken cancellationToken)
    {
        var question = new CohortQuestion(options);
        question.RequireLabelsAmong(Labels);
        var paths = question.Options.Fields.Select(field => new ResultPath(field)).ToList();
        var people = await reader.SubjectsAsync(study, site, cancellationToken);

        // A rule that fires after each step refines its answer, so only the last of its results on a recording stands.
        var standing = new Dictionary<(string Recording, string Rule, string Analysis), Finding>();
        await foreach (var (recording, result) in reader.ResultsAsync(study, site, cancellationToken))
        {
            var key = (Recording: $"{recording}", result.Rule.Id, Analysis: ResultFields.AnalysisOf(result.Rule));
            if (result.Rule.Trigger != Trigger.Live
                && paths.Exists(path => path.Root == key.Analysis)
                && people.TryGetValue($"{recording.Subject}", out var subject)
                && LabelsOf(subject, key.Recording, key.Id) is var labels
                && question.Admits(labels)
                && !(standing.GetValueOrDefault(key)?.Rank > ResultFields.RankOf(result)))
            {
                var values = Read(paths.Where(path => path.Root == key.Analysis), result, labels);
                var isWarned = ResultFields.WarningCountOf(result) > 0;
                standing[key] = new(ResultFields.RankOf(result), result.Failure is not null, isWarned, values);
            }
        }

        var attributes = people.Values.SelectMany(subject => Read(
            paths.Where(path => path.Root == SubjectRoot), new() { Subject = subject.Attributes }, LabelsOf(subject)));
        var found = standing.Values.SelectMany(finding => finding.Values).Concat(attributes);
        return CohortAnalysis.Compute(question, found, Caveats(standing.Values), cancellationToken);
    }

    private static IEnumerable<string> Caveats(IEnumerable<Finding> findings)
    {
        if (findings.Count(finding => finding.HasFailed) is > 0 and var failed)
        {
            yield return $"Left out, because the analysis failed: {failed:N0} of {findings.Count():N0} results.";
        }

        if (findings.Count(finding => !finding.HasFailed && finding.Values.Count == 0) is > 0 and var without)
        {
            yield return $"Left out, because they lack the field: {without:N0} of {findings.Count():N0} results.";
        }

        if (findings.Count(finding => finding.IsWarned && finding.Values.Count > 0) is > 0 and var warned)
        {
            yield return $"Used, but with warnings of their own: {warned:N0} of {findings.Count():N0} results.";
        }
    }

    private static List<CohortValue> Read(
        IEnumerable<ResultPath> paths, Result result, Dictionary<string, string> labels) =>
    [
        .. paths.Select(path => path.Read(result)).OfType<CohortValue>()
            .Select(value => new CohortValue(value) { Subject = labels["subject"], Labels = { labels } }),
    ];

    private static Dictionary<string, string> LabelsOf(Subject subject) => new()
    {
        ["subject"] = subject.Name.Split('/')[^1],
        ["site"] = subject.Site,
        ["group"] = subject.Attributes?.Group ?? "",
        ["sex"] = subject.Attributes?.Sex ?? "",
    };

    private static Dictionary<string, string> LabelsOf(Subject subject, string recording, string rule) =>
        new(LabelsOf(subject))
        {
            [CohortQuestion.RecordingLabel] = recording.Split('/')[^1],
            [CohortQuestion.RuleLabel] = rule,
        };

    private sealed record Finding(double Rank, bool HasFailed, bool IsWarned, List<CohortValue> Values);
}
