using System.Globalization;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.Storage;
using CardioMesh.Storage.Results;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;

namespace CardioMesh.Web.Serving;

/// <summary>The report of a stored result, drawn over the very samples that it was computed from.</summary>
internal sealed class StoredReports(
    EventStore events, ResultStore results, RecordingStore recordings, SignalLoader loader, AnalysisCatalog analyses)
{
    // Opening a page must not cost the gateway as much memory as the analysis cost its service.
    private const long MaxSamplesDrawn = 2_000_000;

    public async Task<Result> FindAsync(Visit visit)
    {
        var id = Convert.ToInt64(visit.Http.Request.RouteValues["result"], CultureInfo.InvariantCulture);
        return await events.FindResultAsync(visit.Resource, id)
            ?? throw RefusalException.NotFound($"{visit.Resource}/results/{id}");
    }

    public async Task<Report> DescribeAsync(ResourceName recording, Result result, CancellationToken cancellationToken)
    {
        var analysis = analyses.Find(result.Rule);
        var report = result switch
        {
            { Failure: { } failure } => new Report("The analysis failed")
            {
                Warnings = [failure.Message],
                Tables =
                [
                    ReportTable.OfFacts("Cause", ("Reason", failure.Reason), ("Options", $"{result.Rule.Analysis}")),
                ],
            },
            { Live: { } live } => new Report("Live analysis").About(live) with
            {
                Options = result.Rule.Analysis,
                Tables =
                [
                    ReportTable.OfFacts(
                        "Derived, and drawn with the recording's traces",
                        ("Channels", string.Join(", ", live.Channels)),
                        ("Samples", $"{live.SampleCount:N0}"),
                        ("Markers", $"{live.MarkerCount:N0}")),
                ],
            },
            _ when analysis is ICumulativeAnalysis && ResultFields.OutcomeOf(result) is { } joined =>
                analysis.Describe(joined, signals: null),
            _ when analysis is not null && ResultFields.OutcomeOf(result) is { } response =>
                analysis.Describe(response, await InputOfAsync(recording, result, analysis, cancellationToken)),
            _ => new Report("A result of a newer release") { Warnings = ["Upgrade this server to see it."] },
        };
        return report.InLabels(analysis) with { Subtitle = result.Name };
    }

    private async Task<SignalSet?> InputOfAsync(
        ResourceName recording, Result result, IAnalysisDefinition analysis, CancellationToken cancellationToken)
    {
        // A recording that has been moved is no longer under this name, or another has taken it.
        if (await recordings.FindAsync(recording) is not { } stored || !await results.IsOfAsync(result, stored))
        {
            return null;
        }

        var input = new RuleInput(analysis.Channels(result.Rule.Analysis));
        var samples = stored.Recording.Sources.Sum(source => source.Channels
            .Where(extent => input.Needs.Includes(source.Id, extent.Name))
            .Sum(extent => extent.Count));
        if (samples > MaxSamplesDrawn)
        {
            return null;
        }

        var signals = await loader.LoadAsync(stored, SampleSelection.Of(result), input, cancellationToken);
        signals.Subject = result.Subject;
        return signals;
    }
}
