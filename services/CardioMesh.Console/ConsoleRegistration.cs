using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Web.Forms;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Review;
using CardioMesh.Web.Serving;
using CardioMesh.Web.Traces;
using CardioMesh.Web.Uploads;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using static CardioMesh.Web.Serving.PageRequest;

namespace CardioMesh.Web;

/// <summary>The web pages. A page's path is its resource's name, and access is checked against that name.</summary>
public static class ConsoleRegistration
{
    private const string Study = "/studies/{study}";
    private const string Subject = Study + "/subjects/{subject}";
    private const string Recording = Subject + "/recordings/{recording}";
    private const string Result = Recording + "/results/{result:long}";

    /// <summary>Needs the gateway's services.</summary>
    public static IServiceCollection AddConsole(
        this IServiceCollection services, AnalysisCatalog analyses, ApiAddresses addresses) =>
        services
            .AddScoped<PageRequest>()
            .AddSingleton(analyses)
            .AddSingleton(addresses)
            .AddSingleton<PublicApi>()
            .AddSingleton<TraceLoader>()
            .AddSingleton<StoredReports>()
            .AddSingleton<FileAnalyzer>()
            .AddSingleton<ImportForm>();

    public static void MapConsole(this IEndpointRouteBuilder routes)
    {
        var pages = routes.MapGroup("").WithMetadata(new BrowserPageAttribute());

        var anybody = pages.MapGroup("").AllowAnonymous();
        anybody.MapGet("/assets/{file}", EmbeddedAssets.SendAsync);
        anybody.MapForm<SignInPage>(BrowserPageAttribute.SignInPath, SignInForms.SignInAsync);
        anybody.MapGet(ProviderSignIn.Path, Do(SignInForms.GoToProviderAsync));
        anybody.MapPost("/sign-out", Do(SignInForms.SignOutAsync));

        var signedIn = pages.For(Right.Analyze);
        signedIn.MapGet("/", Show<HomePage>());
        signedIn.MapForm<AnalyzePage>("/analyze", RunForms.AnalyzeAsync).WithMetadata(new TakesFiles(AreMany: false));
        signedIn.MapGet("/sample-size", Show<SampleSizePage>());
        signedIn.MapGet("/operations/{operation}", Show<OperationPage>());

        var readers = pages.For(Right.Read);
        readers.MapGet(Study, Show<StudyPage>());
        readers.MapGet(Study + "/visits", Show<VisitsPage>());
        readers.MapGet(Study + "/review", Do(ReviewQueue.GoToNextAsync));
        readers.MapGet(Study + "/cohort", Show<CohortPage>());
        readers.MapGet(Study + "/cohort/report", Do(Downloads.CohortReportAsync));
        readers.MapGet(Study + "/cohort/figure", Do(Downloads.CohortFigureAsync));
        readers.MapGet(Study + "/results.csv", Do(Downloads.ResultTableAsync));
        readers.MapGet(Study + "/results.xlsx", Do(Downloads.ResultWorkbookAsync));
        readers.MapGet(Study + "/paper", Show<PaperPage>());
        readers.MapGet(Study + "/paper.zip", Do(Downloads.PaperAsync));
        readers.MapGet(Subject, Show<SubjectPage>());
        readers.MapGet(Recording, Show<RecordingPage>());
        readers.MapGet(Recording + "/review", Show<ReviewPage>());
        readers.MapGet(Recording + "/next", Do(ReviewQueue.GoToNextAsync));
        readers.MapGet(Recording + "/history", Show<HistoryPage>());
        readers.MapGet(Result, Show<ResultPage>());
        readers.MapGet(Result + "/report", Do(Downloads.ResultReportAsync));
        readers.MapGet(Result + "/figure", Do(Downloads.ResultFigureAsync));

        var writers = pages.For(Right.Write);
        writers.MapForm<ReanalyzePage>(Study + "/reanalyze", RunForms.ReanalyzeAsync);
        writers.MapForm<ImportPage>(Study + "/import", page => page.Get<ImportForm>().SubmitAsync(page))
            .WithMetadata(new TakesFiles(AreMany: true));
        writers.MapPost(Subject, Submit<SubjectPage>(SubjectForms.SubmitAsync));
        writers.MapPost(Recording + "/review", Submit<ReviewPage>(CorrectionForms.SubmitAsync));
        writers.MapPost(Recording + "/history", Submit<HistoryPage>(CorrectionForms.SubmitAsync));

        var administrators = pages.For(Right.Administer);
        administrators.MapForm<DesignPage>("/new-study", DesignForm.SubmitAsync);
        administrators.MapForm<DesignPage>(Study + "/design", DesignForm.SubmitAsync);
        administrators.MapForm<PlanPage>(Study + "/plan", PlanForms.SubmitAsync);
        administrators.MapForm<KeysPage>(Study + "/keys", KeyForms.SubmitAsync);
    }

    private static RouteGroupBuilder For(this RouteGroupBuilder pages, Right right) =>
        pages.MapGroup("").WithMetadata(new RequiresAttribute(right));

    /// <summary>A page, and what its form does.</summary>
    /// <returns>The form's endpoint.</returns>
    private static IEndpointConventionBuilder MapForm<TPage>(
        this RouteGroupBuilder pages, string path, Func<PageRequest, Task> submit)
        where TPage : IComponent
    {
        pages.MapGet(path, Show<TPage>());
        return pages.MapPost(path, Submit<TPage>(submit));
    }
}
