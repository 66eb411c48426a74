using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Cohorts;
using CardioMesh.Core.Results;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.V1;

namespace CardioMesh.Gateway.Cohorts;

/// <summary>Gathers a cohort's values from a study's stored results. A null site means every site.</summary>
public sealed class StudyCohorts(StudyStore studies, StudyReader reader, AnalysisRegistry analyses)
{
    private const string SubjectRoot = "subject";

    public async Task<CohortStatistics> ComputeAsync(
        ResourceName study, string? site, CohortOptions? options, CancellationToken cancellationToken)
    {
        var question = new CohortQuestion(options)
        {
            Study = await studies.GetAsync(study),
            FieldTitles = [.. options!.Fields.Select(field => Outcome.TitleOf(field, analyses.Outcomes))],
        };
        question.RequireLabelsAmong(CohortLabels.All);
        var paths = question.Options.Fields.Select(field => new ResultPath(field)).ToLookup(path => path.Root);
        var people = await reader.SubjectsAsync(study, site, cancellationToken);

        // A rule that fires after each step refines its answer, so only the last of its results on a recording stands.
        var standing = new Dictionary<(ResourceName, string Rule, string Analysis), (double Rank, Finding Kept)>();
        ResultState[] states = [ResultState.Current, ResultState.OutOfDate];
        await foreach (var (recording, result) in reader.ResultsAsync(study, site, states, cancellationToken))
        {
            var key = (recording, result.Rule.Id, Analysis: ResultFields.AnalysisOf(result.Rule));
            if (result.Rule.Trigger != Trigger.Live
                && paths.Contains(key.Analysis)
                && people.TryGetValue($"{recording.Subject}", out var subject)
                && !(standing.TryGetValue(key, out var last) && last.Rank > ResultFields.RankOf(result)))
            {
                var labels = CohortLabels.Of(subject, recording, result);
                standing[key] = (ResultFields.RankOf(result), FindingOf(result, paths[key.Analysis], labels));
            }
        }

        var attributes = people.Values.SelectMany(subject =>
            CohortLabels.Read(paths[SubjectRoot], new() { Subject = subject.Attributes }, CohortLabels.Of(subject)));
        var (findings, passedOver) = SecondFits.Settle([.. standing.Values.Select(last => last.Kept)], question);
        var found = findings.SelectMany(finding => finding.Values).Concat(attributes);
        var warnings = passedOver.Concat(Finding.Caveats(findings));
        var statistics = CohortAnalysis.Compute(question, found, warnings, cancellationToken);
        statistics.OutOfDateCount = findings.Count(finding => finding.IsOutOfDate);
        return statistics;
    }

    private Finding FindingOf(Result result, IEnumerable<ResultPath> paths, Dictionary<string, string> labels)
    {
        var method = new Plan { Rules = { new Rule { Analysis = analyses.For(result.Rule).MethodOf(result.Rule) } } };
        var values = result.State == ResultState.Current ? CohortLabels.Read(paths, result, labels) : [];
        return new(ResultFields.AnalysisOf(result.Rule), method.Etag(), labels, values)
        {
            IsOutOfDate = result.State == ResultState.OutOfDate,
            HasFailed = result.Failure is not null,
            IsWarned = ResultFields.WarningCountOf(result) > 0,
            IsCorrected = result.Adjustments is not null,
            ReplacesStudyRule = result.ReplacesStudyRule,
        };
    }
}
