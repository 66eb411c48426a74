using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Cohorts;
using CardioMesh.Core.Results;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Gathers a cohort's values from a study's stored results. A null site means every site.</summary>
public sealed class StudyCohorts(StudyReader reader, AnalysisRegistry analyses)
{
    private const string SubjectRoot = "subject";

    public static IReadOnlyList<string> Labels { get; } =
        ["site", "group", "sex", CohortQuestion.RecordingLabel, CohortQuestion.RuleLabel, "subject", "approved"];

    public async Task<CohortStatistics> ComputeAsync(
        ResourceName study, string? site, CohortOptions? options, CancellationToken cancellationToken)
    {
        var question = new CohortQuestion(options);
        question.RequireLabelsAmong(Labels);
        var paths = question.Options.Fields.Select(field => new ResultPath(field)).ToList();
        var people = await reader.SubjectsAsync(study, site, cancellationToken);

        // A rule that fires after each step refines its answer, so only the last of its results on a recording stands.
        var standing = new Dictionary<(string Recording, string Rule, string Analysis), (double Rank, Finding? Kept)>();
        ResultState[] states = [ResultState.Current, ResultState.OutOfDate];
        await foreach (var (recording, result) in reader.ResultsAsync(study, site, states, cancellationToken))
        {
            var key = (Recording: $"{recording}", result.Rule.Id, Analysis: ResultFields.AnalysisOf(result.Rule));
            if (result.Rule.Trigger != Trigger.Live
                && paths.Exists(path => path.Root == key.Analysis)
                && people.TryGetValue($"{recording.Subject}", out var subject)
                && LabelsOf(subject, recording, result) is var labels
                && ResultFields.RankOf(result) >= standing.GetValueOrDefault(key, (double.MinValue, null)).Rank)
            {
                var values = Read(paths.Where(path => path.Root == key.Analysis), result, labels);
                standing[key] =
                    (ResultFields.RankOf(result), question.Admits(labels) ? FindingOf(result, values) : null);
            }
        }

        var attributes = people.Values.SelectMany(subject => Read(
            paths.Where(path => path.Root == SubjectRoot), new() { Subject = subject.Attributes }, LabelsOf(subject)));
        var findings = standing.Values.Select(last => last.Kept).OfType<Finding>().ToList();
        var found = findings.SelectMany(finding => finding.Values).Concat(attributes);
        var statistics = CohortAnalysis.Compute(question, found, Finding.Caveats(findings), cancellationToken);
        statistics.OutOfDateCount = findings.Count(finding => finding.IsOutOfDate);
        return statistics;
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

    private static Dictionary<string, string> LabelsOf(Subject subject, ResourceName recording, Result result) =>
        new(LabelsOf(subject))
        {
            [CohortQuestion.RecordingLabel] = recording.Id,
            [CohortQuestion.RuleLabel] = result.Rule.Id,
            ["approved"] = result.Approval is null ? "no" : "yes",
        };

    private Finding FindingOf(Result result, List<CohortValue> values) =>
        new(result.Rule.Id, SharedOptionsOf(result.Rule), result.State == ResultState.Current ? values : [])
        {
            IsOutOfDate = result.State == ResultState.OutOfDate,
            HasFailed = result.Failure is not null,
            IsWarned = ResultFields.WarningCountOf(result) > 0,
            IsCorrected = result.Adjustments is not null,
            ReplacesStudyRule = result.ReplacesStudyRule,
        };

    /// <summary>A hash of the options without those that a recording sets, or a trigger as it fires.</summary>
    private string SharedOptionsOf(Rule rule)
    {
        var shared = rule.Analysis.Clone();
        var options = shared.Options()!;
        foreach (var name in analyses.For(rule).RecordingOptions.Append("until"))
        {
            options.Descriptor.FindFieldByName(name)?.Accessor.Clear(options);
        }

        return new Plan { Rules = { new Rule { Analysis = shared } } }.Etag();
    }
}
