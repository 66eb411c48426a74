using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.Reports;
using CardioMesh.Reports.Figures;
using CardioMesh.Reports.Pages;
using CardioMesh.Storage;
using CardioMesh.Transfer.Export;
using CardioMesh.Transfer.Papers;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Parts;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.StaticFiles;

namespace CardioMesh.Web.Serving;

/// <summary>Files to save. Their names are made of ids alone, which are safe in a header.</summary>
internal static class Downloads
{
    private static readonly FileExtensionContentTypeProvider Types = new();

    public static async Task ResultReportAsync(PageRequest page)
    {
        var (name, report) = await ResultAsync(page);
        await SendAsync(page, name, report);
    }

    public static async Task ResultFigureAsync(PageRequest page)
    {
        var (name, report) = await ResultAsync(page);
        await SendFigureAsync(page, name, report);
    }

    public static async Task CohortReportAsync(PageRequest page) =>
        await SendAsync(page, $"{page.Resource.Id}-cohort", await CohortPage.AskAsync(page));

    public static async Task CohortFigureAsync(PageRequest page) =>
        await SendFigureAsync(page, $"{page.Resource.Id}-cohort", await CohortPage.AskAsync(page));

    public static async Task ResultTableAsync(PageRequest page)
    {
        var (study, reader) = (page.Resource, page.Get<StudyReader>());
        await AuditExportAsync(page);
        Attach(page, $"{study.Id}-results.csv");
        await TidyResults.WriteAsync(
            reader.RecordingsAsync(study, page.Caller.Site, page.Aborted),
            recording => reader
                .CurrentResultsAsync(ResourceName.ParseRecording(recording.Name), site: null, page.Aborted)
                .Select(stored => stored.Result),
            TableFormat.Csv,
            page.Http.Response.Body);
    }

    public static async Task ResultWorkbookAsync(PageRequest page)
    {
        await AuditExportAsync(page);
        var sheet = await ResultWorkbook.ReadAsync(
            page.Api, new(page.Resource.Id), page.Get<AnalysisCatalog>(), page.Aborted);
        await SendWholeAsync(page, $"{page.Resource.Id}-results.xlsx", file => Workbook.WriteAsync(file, sheet));
    }

    public static string ArchiveName(PageRequest page) => $"{page.Resource.Id}-paper.zip";

    public static Task<Paper> GatherPaperAsync(PageRequest page) => ArchiveOf(page).GatherAsync(
        $"{page.Resource}",
        new() { Outcomes = { page.Inputs("outcome") }, Unapproved = page.Input("unapproved") != "" });

    public static async Task PaperAsync(PageRequest page)
    {
        var (paper, name) = (await GatherPaperAsync(page), ArchiveName(page));
        await SendWholeAsync(page, name, file => ArchiveOf(page).WriteAsync(paper, file, name));
    }

    public static Task SendAsync(PageRequest page, string name, Report report)
    {
        Attach(page, $"{name}.html");
        return page.Http.Response.WriteAsync(ReportHtml.Page(report.Title, report), page.Aborted);
    }

    private static PaperArchive ArchiveOf(PageRequest page) => new(page.Api, page.Get<AnalysisCatalog>(), page.Aborted);

    private static async Task<(string Name, Report Report)> ResultAsync(PageRequest page)
    {
        var reports = page.Get<StoredReports>();
        var result = await reports.FindAsync(page);
        var report = await reports.DescribeAsync(result, page.Aborted);
        return (
            string.Join('-', [.. page.Trail.Skip(1).Select(Wording.IdOf), Wording.IdOf(result.Name)]),
            report with { Subtitle = $"{report.Subtitle} {ResultStanding.Explain(result)}".Trim() });
    }

    private static async Task AuditExportAsync(PageRequest page)
    {
        await page.Get<StudyStore>().GetAsync(page.Resource);
        await page.Get<AuditLog>().AddAsync(page.Caller.Id, AuditLog.Export, $"{page.Resource}");
    }

    private static async Task SendFigureAsync(PageRequest page, string name, Report report)
    {
        var format = Enum.GetValues<FigureFormat>()
            .FirstOrDefault(each => $"{each}".Equals(page.Input("format"), StringComparison.OrdinalIgnoreCase));
        var figure = report.Figure ?? throw RefusalException.Conflict("NO_FIGURE", "This result has no figure.");
        var file = (page.Number("width") == Figure.OneColumn ? figure.AtWidth(Figure.OneColumn) : figure)
            .ToFile(format);
        Attach(page, $"{name}.{$"{format}".ToLowerInvariant()}");
        await page.Http.Response.Body.WriteAsync(file, page.Aborted);
    }

    /// <summary>Written to disk first, so that a failure gives a page that says why, and never half a file.</summary>
    private static async Task SendWholeAsync(PageRequest page, string name, Func<Stream, Task> write)
    {
        await using var file = File.Create(Path.GetTempFileName(), 1 << 16, FileOptions.DeleteOnClose);
        await write(file);
        Attach(page, name);
        (page.Http.Response.ContentLength, file.Position) = (file.Length, 0);
        await file.CopyToAsync(page.Http.Response.Body, page.Aborted);
    }

    private static void Attach(PageRequest page, string name)
    {
        var type = Types.Mappings[Path.GetExtension(name)];
        page.Http.Response.ContentType =
            type.StartsWith("text/", StringComparison.Ordinal) ? $"{type}; charset=utf-8" : type;
        page.Http.Response.Headers.ContentDisposition = $"attachment; filename=\"{name}\"";
    }
}
