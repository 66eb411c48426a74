using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.Reports;
using CardioMesh.Reports.Pages;
using CardioMesh.Storage;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Parts;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Web.Serving;

internal static class Downloads
{
    public static async Task ResultReportAsync(Visit visit)
    {
        var reports = visit.Get<StoredReports>();
        var result = await reports.FindAsync(visit);
        var name = string.Join('-', [.. visit.Trail.Skip(1).Select(Wording.IdOf), Wording.IdOf(result.Name)]);
        var report = await reports.DescribeAsync(visit.Resource, result, visit.Aborted);
        await SendAsync(
            visit, name, report with { Subtitle = $"{report.Subtitle} {ResultStanding.Explain(result)}".Trim() });
    }

    public static async Task CohortReportAsync(Visit visit) =>
        await SendAsync(visit, $"{Wording.IdOf(visit.Resource)}-cohort", await CohortPage.AskAsync(visit));

    public static async Task ResultTableAsync(Visit visit)
    {
        var (study, reader) = (visit.Resource, visit.Get<StudyReader>());
        await visit.Get<StudyStore>().GetAsync(study);
        await visit.Get<AuditLog>().AddAsync(visit.Caller.Id, AuditLog.Export, $"{study}");
        Attach(visit, $"{Wording.IdOf(study)}-results.csv", "text/csv");
        await TidyResults.WriteAsync(
            reader.RecordingsAsync(study, visit.Caller.Site, visit.Aborted),
            recording => reader
                .CurrentResultsAsync(ResourceName.ParseRecording(recording.Name), site: null, visit.Aborted)
                .Select(stored => stored.Result),
            TableFormat.Csv,
            visit.Http.Response.Body);
    }

    /// <param name="name">Made of ids alone, which are safe in a header.</param>
    public static Task SendAsync(Visit visit, string name, Report report)
    {
        Attach(visit, $"{name}.html", "text/html");
        return visit.Http.Response.WriteAsync(ReportHtml.Page(report.Title, report), visit.Aborted);
    }

    private static void Attach(Visit visit, string name, string type)
    {
        visit.Http.Response.ContentType = $"{type}; charset=utf-8";
        visit.Http.Response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
    }
}
