using System.Globalization;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Reports;
using CardioMesh.Storage;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;
using CardioMesh.Web.Forms;

namespace CardioMesh.Web.Serving;

/// <summary>The report of a stored result, drawn over the very samples that it was computed from.</summary>
internal sealed class StoredReports(EventStore events, ResultInputs inputs, AnalysisCatalog analyses)
{
    public async Task<Result> FindAsync(PageRequest page)
    {
        var id = Convert.ToInt64(page.Http.Request.RouteValues["result"], CultureInfo.InvariantCulture);
        return await events.FindResultAsync(page.Resource, id)
            ?? throw RefusalException.NotFound($"{page.Resource}/results/{id}");
    }

    public async Task<Report> DescribeAsync(Result result, CancellationToken cancellationToken)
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
                analysis.Describe(response, await inputs.FindAsync(result, cancellationToken)),
            _ => new Report("A result of a newer release") { Warnings = ["Upgrade this server to see it."] },
        };
        return report.InLabels(analysis) with { Subtitle = result.Name };
    }
}
