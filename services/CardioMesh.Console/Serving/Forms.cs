using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Gateway.Cohorts;
using CardioMesh.V1;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Uploads;

namespace CardioMesh.Web.Serving;

/// <summary>What each posted form does. One that is filled in wrongly comes back with the cause.</summary>
internal static class Forms
{
    // Browsers silently drop a larger cookie.
    private const int MaxKeyLength = 4000;

    public static async Task SignInAsync(Visit visit)
    {
        var key = visit.Input("key").Trim();
        if (key.Length > MaxKeyLength || !await visit.Http.AcceptsAsync(key))
        {
            await visit.ShowAsync<SignInPage>((nameof(SignInPage.Problem), key.Length > MaxKeyLength
                ? "That token is too long for a browser to keep. Ask your administrator for a key."
                : "That key is not known, or has been revoked. Check it, or ask your administrator for another."));
            return;
        }

        visit.SetCookie(BrowserPageAttribute.CookieName, key);
        visit.SeeOther("/");
    }

    public static Task SignOutAsync(Visit visit)
    {
        visit.Http.Response.Cookies.Delete(BrowserPageAttribute.CookieName);
        visit.SeeOther(BrowserPageAttribute.SignInPath);
        return Task.CompletedTask;
    }

    public static async Task AnalyzeAsync(Visit visit)
    {
        var outcome = await visit.Get<FileAnalyzer>().RunAsync(visit);
        await (visit.Input("download") != "" && outcome.Report is { } report
            ? Downloads.SendAsync(visit, "report", report)
            : visit.ShowAsync<AnalyzePage>((nameof(AnalyzePage.Outcome), outcome)));
    }

    public static async Task ReanalyzeAsync(Visit visit)
    {
        var analysis = AnalysisForm.Chosen(visit);
        try
        {
            var rule = analysis is { Triggers.Count: > 0 }
                ? analysis.ToRule(AnalysisForm.Read(visit, analysis), Trigger.RecordingClosed, visit.Get<Limits>())
                : throw RefusalException.BadOption("rule", "Choose an analysis.");
            var request = new ReanalyzeStudyRequest
            {
                Parent = $"{visit.Resource}",
                Rule = visit.Input("id").Trim() is { Length: > 0 } id ? new(rule) { Id = id } : rule,
                RecordingId = visit.Input("recording").Trim(),
                RequestId = visit.Input("request"),
            };
            visit.SeeOther($"/{(await visit.Get<ReanalysisStarter>().StartAsync(request, visit.Caller)).Name}");
        }
        catch (RefusalException refusal) when (refusal.Reason == RefusalException.BadOptionReason)
        {
            var problem = AnalysisForm.VocabularyOf(analysis).Reword(refusal.Message);
            await visit.ShowAsync<ReanalyzePage>((nameof(ReanalyzePage.Problem), problem));
        }
    }
}
