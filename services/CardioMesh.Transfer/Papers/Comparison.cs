using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Cohorts;
using CardioMesh.Core.Results;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Papers;

/// <summary>One question about one outcome, answered as the cohort page would.</summary>
/// <param name="Statistics">Null where the values cannot answer it, and the notes then say why.</param>
public sealed record Comparison(string Title, CohortStatistics? Statistics, IReadOnlyList<string> Notes)
{
    private const string Visit = CohortQuestion.RecordingLabel, Group = "group", Site = "site";

    public bool HasTests => Statistics is { Tests.Count: > 0 } or { MixedModel: not null };

    /// <summary>Groups over visits; visits within subjects, also in each group; and groups at each visit.</summary>
    internal static IEnumerable<Comparison> AllOf(Paper paper, Method method)
    {
        var asked = paper.Manifest.Options.Outcomes;
        var isAlone = paper.Methods.Count(other => other.Analysis == method.Analysis) == 1;
        var outcomes = method.Analysis.Outcomes.Where(one => asked is [] ? one.IsMain : asked.Contains(one.Path));
        foreach (var outcome in outcomes)
        {
            ResultPath[] path = [new(outcome.Path)];
            var values = method.Results.SelectMany(result => CohortLabels.Read(
                path, result, CohortLabels.Of(paper.SubjectOf(result), Paper.RecordingOf(result), result))).ToList();
            var name = isAlone ? outcome.Title : $"{outcome.Title} (rule {method.Rules})";
            foreach (var (words, options) in QuestionsFor(values, paper.Study, paper.HasMixedModels))
            {
                yield return Answer($"{name}{words}", outcome, options, values, paper.Study);
            }
        }
    }

    private static IEnumerable<(string Words, CohortOptions Options)> QuestionsFor(
        List<CohortValue> values, Study study, bool hasMixedModels)
    {
        var visits = LevelsOf(Visit).OrderBy(study.PlaceOfVisit).ToList();
        var groups = LevelsOf(Group).OrderBy(study.Groups.IndexOf).ToList();
        if (hasMixedModels && visits.Count > 1 && groups.Count > 1)
        {
            // A site that has only one group cannot be told from that group.
            var sites = values.GroupBy(value => value.Labels[Site], value => value.Labels[Group]).ToList();
            var isAdjusted =
                sites.Count > 1 && sites.TrueForAll(site => site.Key is not "" && site.Distinct().Count() > 1);
            string[] covariates = isAdjusted ? [Site] : [];
            yield return (" by group and visit", new() { By = Group, Within = Visit, Covariates = { covariates } });
        }

        if (visits.Count > 1)
        {
            yield return (" by visit", new() { Within = Visit });
        }

        foreach (var group in visits.Count > 1 && groups.Count > 1 ? groups : [])
        {
            yield return ($" by visit, in {group}", new() { Within = Visit, Filters = { $"{Group}={group}" } });
        }

        // Paired tests use only those who made every visit, so each visit is also described with all who made it.
        foreach (var visit in visits)
        {
            yield return (
                $"{(groups.Count > 1 ? " by group," : "")} at {study.TitleOfVisit(visit)}",
                new() { By = groups.Count > 1 ? Group : "", Filters = { $"{Visit}={visit}" } });
        }

        IEnumerable<string> LevelsOf(string label) =>
            values.Select(value => value.Labels[label]).Except([""]).Order(StringComparer.Ordinal);
    }

    private static Comparison Answer(
        string title, Outcome outcome, CohortOptions options, List<CohortValue> values, Study study)
    {
        options.Fields.Add(outcome.Path);
        try
        {
            var question = new CohortQuestion(options) { Study = study, FieldTitles = [outcome.Title] };
            var statistics = CohortAnalysis.Compute(question, values, [], CancellationToken.None);

            // Visits are neither methods nor repeats, whose agreement would be of interest.
            (statistics.Agreement, statistics.Reliability, statistics.Friedman) = (null, null, null);
            if (statistics.Design is not "single")
            {
                return new(title, statistics, statistics.Warnings);
            }

            // Nobody has asked whether the outcome differs from zero.
            statistics.Tests.Clear();
            return new(title, statistics, []);
        }
        catch (RefusalException refusal)
        {
            return new(title, null, [refusal.Message]);
        }
    }
}
