using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Serving;
using CardioMesh.Web.Traces;
using CardioMesh.Web.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Web;

/// <summary>The web pages. A page's path is its resource's name, and access is checked against that name.</summary>
public static class ConsoleRegistration
{
    private const string Study = "/studies/{study}";
    private const string Subject = Study + "/subjects/{subject}";
    private const string Recording = Subject + "/recordings/{recording}";
    private const string Result = Recording + "/results/{result:long}";

    /// <summary>Needs the gateway's services.</summary>
    public static IServiceCollection AddConsole(this IServiceCollection services, AnalysisCatalog analyses) =>
        services
            .AddScoped<Visit>()
            .AddSingleton(analyses)
            .AddSingleton<TraceLoader>()
            .AddSingleton<StoredReports>()
            .AddSingleton<FileAnalyzer>();

    public static void MapConsole(this IEndpointRouteBuilder routes)
    {
        var pages = routes.MapGroup("").WithMetadata(new BrowserPageAttribute());

        var anybody = pages.MapGroup("").AllowAnonymous();
        anybody.MapGet("/assets/{file}", EmbeddedAssets.SendAsync);
        anybody.MapGet(BrowserPageAttribute.SignInPath, Visit.Show<SignInPage>());
        anybody.MapPost(BrowserPageAttribute.SignInPath, Visit.Do(Forms.SignInAsync));
        anybody.MapPost("/sign-out", Visit.Do(Forms.SignOutAsync));

        var signedIn = pages.MapGroup("").WithMetadata(new RequiresAttribute(Right.Analyze));
        signedIn.MapGet("/", Visit.Show<HomePage>());
        signedIn.MapGet("/analyze", Visit.Show<AnalyzePage>());
        signedIn.MapPost("/analyze", Visit.Do(Forms.AnalyzeAsync));
        signedIn.MapGet("/sample-size", Visit.Show<SampleSizePage>());
        signedIn.MapGet("/operations/{operation}", Visit.Show<OperationPage>());

        var readers = pages.MapGroup("").WithMetadata(new RequiresAttribute(Right.Read));
        readers.MapGet(Study, Visit.Show<StudyPage>());
        readers.MapGet(Study + "/cohort", Visit.Show<CohortPage>());
        readers.MapGet(Study + "/cohort/report", Visit.Do(Downloads.CohortReportAsync));
        readers.MapGet(Study + "/results.csv", Visit.Do(Downloads.ResultTableAsync));
        readers.MapGet(Subject, Visit.Show<SubjectPage>());
        readers.MapGet(Recording, Visit.Show<RecordingPage>());
        readers.MapGet(Result, Visit.Show<ResultPage>());
        readers.MapGet(Result + "/report", Visit.Do(Downloads.ResultReportAsync));

        var writers = pages.MapGroup("").WithMetadata(new RequiresAttribute(Right.Write));
        writers.MapGet(Study + "/reanalyze", Visit.Show<ReanalyzePage>());
        writers.MapPost(Study + "/reanalyze", Visit.Do(Forms.ReanalyzeAsync));
    }
}
