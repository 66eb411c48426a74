using CardioMesh.V1;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Serving;
using CardioMesh.Web.Uploads;

namespace CardioMesh.Web.Forms;

/// <summary>The forms that run an analysis, on one file or on a whole study.</summary>
internal static class RunForms
{
    public static async Task AnalyzeAsync(PageRequest page)
    {
        var outcome = await page.Get<FileAnalyzer>().RunAsync(page);
        await (page.Input("download") != "" && outcome.Report is { } report
            ? Downloads.SendAsync(page, "report", report)
            : page.ShowAsync<AnalyzePage>((nameof(AnalyzePage.Outcome), outcome)));
    }

    public static async Task ReanalyzeAsync(PageRequest page)
    {
        var request = new ReanalyzeStudyRequest
        {
            Parent = $"{page.Resource}",
            Rule = AnalysisForm.ReadRule(page, Trigger.RecordingClosed),
            RecordingId = page.Input("recording"),
            RequestId = page.Input("request"),
        };
        var cohorts = new CohortService.CohortServiceClient(page.Api.Invoker);
        page.SeeOther($"/{(await cohorts.ReanalyzeStudyAsync(request, page.Call)).Name}");
    }
}
