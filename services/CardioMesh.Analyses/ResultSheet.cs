using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Exports;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>A study's results for a spreadsheet: a row for each, and its outcomes under their plain names.</summary>
public sealed class ResultSheet(Study study, AnalysisCatalog analyses)
{
    private static readonly string[] Labels =
        ["Subject", "Site", "Group", "Visit", "Rule", "Analysis", "Verdict", "Approved", "Corrected"];

    private readonly ILookup<string?, (string Title, ResultPath Path)> outcomes = analyses.All
        .SelectMany(analysis => analysis.Outcomes)
        .Select(outcome => (outcome.Title, Path: new ResultPath(outcome.Path)))
        .ToLookup(outcome => outcome.Path.Root);

    /// <param name="subjects">By name. It must hold the subject of each result.</param>
    public Sheet Of(IEnumerable<Result> results, IReadOnlyDictionary<string, Subject> subjects)
    {
        var rows = (
            from result in results
            let recording = ResultName.Parse(result.Name).Recording
            select (Result: result, Recording: recording, Numbers: NumbersOf(result).ToDictionary()))
            .OrderBy(row => row.Recording.Subject!.Id, StringComparer.Ordinal)
            .ThenBy(row => study.PlaceOfVisit(row.Recording.Id))
            .ThenBy(row => $"{row.Recording.Id}/{row.Result.Rule.Id}", StringComparer.Ordinal)
            .ToList();
        var columns = rows.SelectMany(row => row.Numbers.Keys).Distinct().ToList();
        return new(
            "Results",
            [
                [.. Labels, .. columns, "Warnings"],
                .. rows.Select(row => (object?[])
                [
                    .. LabelsOf(row.Result, row.Recording, subjects[$"{row.Recording.Subject}"]),
                    .. columns.Select(column => (object?)row.Numbers.GetValueOrDefault(column)),
                    row.Result.Failure?.Message ?? string.Join(' ', ResultFields.WarningsOf(row.Result)),
                ]),
            ]);
    }

    private object?[] LabelsOf(Result result, ResourceName recording, Subject subject) =>
    [
        recording.Subject!.Id,
        subject.Site,
        subject.Attributes?.Group,
        study.TitleOfVisit(recording.Id),
        result.Rule.Id,
        analyses.Find(result.Rule)?.Info.Title,
        NoticeLists.QualityOf(ResultFields.OutcomeOf(result)) is { } quality
            ? QualityText.Of(quality.Verdict)
            : "failed",
        result.Approval is null ? "no" : "yes",
        result.Adjustments is null ? "no" : "yes",
    ];

    private IEnumerable<(string, double?)> NumbersOf(Result result)
    {
        foreach (var (title, path) in outcomes[ResultFields.AnalysisOf(result.Rule)])
        {
            if (path.ReadEstimate(result) is not { } estimate)
            {
                continue;
            }

            var unit = estimate.Unit is "" ? "" : $" ({estimate.Unit})";
            yield return ($"{title}{unit}", estimate.Value);
            if (estimate.Unit is not "" || estimate.HasLow)
            {
                yield return ($"{title}, SE{unit}", estimate.HasStandardError ? estimate.StandardError : null);
                yield return ($"{title}, 95% low{unit}", estimate.HasLow ? estimate.Low : null);
                yield return ($"{title}, 95% high{unit}", estimate.HasHigh ? estimate.High : null);
            }
        }
    }
}
