using System.Globalization;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Signals;
using CardioMesh.Reports;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Web.Serving;

/// <summary>The report of a stored result, drawn over the very samples that it was computed from.</summary>
internal sealed class StoredReports(
    EventStore events, RecordingStore recordings, SignalLoader loader, IEnumerable<IPlannedAnalysis> analyses)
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
            { Live: { } live } => Report.Of(live) with
            {
                Title = "Live analysis",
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
            _ when ResponseFields.OutcomeOf(result) is { } response =>
                Report.Of(response, await InputOfAsync(recording, result, cancellationToken)),
            _ => new Report("A result of a newer release") { Warnings = ["Upgrade this server to see it."] },
        };
        return report with { Subtitle = result.Name };
    }

    private async Task<SignalSet?> InputOfAsync(
        ResourceName recording, Result result, CancellationToken cancellationToken)
    {
        var options = result.Rule.Analysis;
        var (required, optional) = analyses.First(analysis => analysis.Kind == options.OptionsCase).Channels(options);
        string[] channels = [.. required, .. optional];
        var stored = await recordings.GetAsync(recording);
        var samples = stored.Recording.Sources.Sum(source => source.Channels
            .Where(extent => channels.Any(name => ChannelSelection.Selects(name, source.Id, extent.Name)))
            .Sum(extent => extent.Count));
        if (samples > MaxSamplesDrawn)
        {
            return null;
        }

        var signals = await loader.LoadAsync(stored, result.Inputs, channels, cancellationToken);
        signals.Subject = result.Subject;
        return signals;
    }
}
