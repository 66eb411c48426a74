using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Cohorts;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Papers;

/// <summary>A visit, or one rule's result on it, that the paper does not use.</summary>
public sealed record Omission(string Subject, string Visit, string Rule, string Reason, string Detail = "");

/// <summary>Results of one analysis with the same options, at most one for each recording.</summary>
public sealed record Method(IAnalysisDefinition Analysis, List<Result> Results)
{
    public string Rules => string.Join(", ", Results.Select(result => result.Rule.Id).Distinct().Take(3));
}

/// <summary>Which of a study's results a paper rests on, and why the rest are left out.</summary>
public sealed class Paper
{
    private readonly List<Omission> omissions = [];

    public Paper(PaperManifest manifest, AnalysisCatalog analyses)
    {
        (Manifest, Analyses) = (manifest, analyses);
        Subjects = manifest.Subjects.ToDictionary(row => row.Subject.Name, row => row.Subject);
        var finished = FinishedVisits();
        var order = RulePreference.Order(manifest.Results.Select(result => result.Rule.Id), Study.Plan);
        Methods =
        [
            .. from result in manifest.Results
               let analysis = analyses.Find(result.Rule)
               where analysis is not null && finished.Contains($"{RecordingOf(result)}")
               orderby order.IndexOf(result.Rule.Id)
               group result by (Analysis: analysis!, Options: analysis!.MethodOf(result.Rule)) into same
               let used = Usable(same)
               where used.Count > 0
               select new Method(same.Key.Analysis, used),
        ];
        Comparisons = [.. Methods.SelectMany(method => Comparison.AllOf(this, method))];
    }

    public PaperManifest Manifest { get; }

    public AnalysisCatalog Analyses { get; }

    public Study Study => Manifest.Study;

    /// <summary>An archive of version 1 has none, and must reproduce as it was written.</summary>
    public bool HasMixedModels => Manifest.Version >= 2;

    /// <summary>By name.</summary>
    public Dictionary<string, Subject> Subjects { get; }

    public List<Method> Methods { get; }

    public List<Comparison> Comparisons { get; }

    public IReadOnlyList<Omission> Omissions => omissions;

    public IEnumerable<Result> Results => Methods.SelectMany(method => method.Results);

    /// <summary>Those who gave at least one of the results.</summary>
    public List<Subject> Participants => [.. Results.Select(SubjectOf).DistinctBy(subject => subject.Name)];

    public static ResourceName RecordingOf(Result result) => ResultName.Parse(result.Name).Recording;

    public Subject SubjectOf(Result result) => Subjects[$"{RecordingOf(result).Subject}"];

    /// <returns>The names of their recordings. The other visits are noted as left out.</returns>
    private HashSet<string> FinishedVisits()
    {
        var finished = new HashSet<string>();
        var visits = Manifest.Subjects.SelectMany(row => row.Visits, (row, visit) => (row.Subject, visit));
        foreach (var (subject, visit) in visits)
        {
            var name = ResourceName.ParseSubject(subject.Name).Child(visit.Id, "visit");
            var reason = visit.State switch
            {
                VisitState.NeedsReview or VisitState.Approved or VisitState.Failed => null,
                VisitState.Missing => subject.Withdrawn ? "subject withdrew" : "not recorded",
                VisitState.Stored => "no analysis planned",
                VisitState.Streaming => "still recording",
                VisitState.Analyzing => "still being analysed",
                var other => VisitText.Of(other),
            };
            if (reason is null)
            {
                finished.Add($"{name}");
            }
            else
            {
                Omit(name, rule: "", reason, Manifest.Retractions.GetValueOrDefault($"{name}", ""));
            }
        }

        return finished;
    }

    /// <param name="results">The preferred rule's first.</param>
    private List<Result> Usable(IEnumerable<Result> results)
    {
        var (used, seen) = (new List<Result>(), new HashSet<ResourceName>());
        foreach (var result in results)
        {
            if ((seen.Add(RecordingOf(result)) ? ReasonAgainst(result) : "repeats another rule's fit") is { } reason)
            {
                Omit(RecordingOf(result), result.Rule.Id, reason, result.Failure?.Message ?? "");
            }
            else
            {
                used.Add(result);
            }
        }

        return used;
    }

    private string? ReasonAgainst(Result result) => result switch
    {
        { State: not ResultState.Current } => "still being analysed",
        { Failure: not null } => "analysis failed",
        { Approval: not null } => null,
        _ when !Manifest.Options.Unapproved => "not approved",
        _ => NoticeLists.QualityOf(ResultFields.OutcomeOf(result))?.Verdict == Verdict.DoNotUse
            ? "verdict: do not use"
            : null,
    };

    private void Omit(ResourceName recording, string rule, string reason, string detail) =>
        omissions.Add(new(recording.Subject!.Id, Study.TitleOfVisit(recording.Id), rule, reason, detail));
}
