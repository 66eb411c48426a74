using CardioMesh.Access;
using CardioMesh.Client;
using CardioMesh.Core;
using CardioMesh.Subjects.Running;
using CardioMesh.Web.Forms;
using CardioMesh.Web.Pages;
using CardioMesh.Web.Uploads;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Primitives;

namespace CardioMesh.Web.Serving;

/// <summary>
/// One request of a browser. Every handler is reached through here, and so only after the access check.
/// </summary>
internal sealed class PageRequest(AccessPolicy policy, PublicApi api, ILoggerFactory loggers)
{
    private const string ContentPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    private ResourceName? resource;

    public HttpContext Http { get; private set; } = null!;

    /// <summary>Null on the pages that are open to all.</summary>
    public Caller? Visitor => Http.FindCaller();

    public Caller Caller => Http.Caller();

    /// <summary>The study, subject or recording that the path names.</summary>
    public ResourceName Resource => resource ?? throw new InvalidOperationException("This page names no resource.");

    /// <summary>The ids in the path, each with the page that it leads to.</summary>
    public IEnumerable<ResourceName> Trail =>
        new[] { resource?.Parent?.Parent, resource?.Parent, resource }.OfType<ResourceName>();

    public CancellationToken Aborted => Http.RequestAborted;

    /// <summary>The public API, under the visitor's own rights.</summary>
    public CardioMeshClient Api => api.ClientFor(Http.Credential());

    public CallOptions Call => new(cancellationToken: Aborted);

    public bool IsPosted => HttpMethods.IsPost(Http.Request.Method);

    public bool MayWrite => AccessPolicy.Allows(Caller, Right.Write);

    public bool MayAdminister => AccessPolicy.Allows(Caller, Right.Administer);

    /// <summary>What a form's inputs show where the request gives them no value.</summary>
    public Dictionary<string, StringValues> Defaults { get; } = [];

    /// <summary>The files of the posted form.</summary>
    public IReadOnlyList<UploadedFile> Files { get; private set; } = [];

    /// <summary>Why the posted form was not accepted.</summary>
    public string? Problem { get; private set; }

    public static RequestDelegate Show<TPage>()
        where TPage : IComponent => Do(page => page.ShowAsync<TPage>());

    public static RequestDelegate Do(Func<PageRequest, Task> handle) =>
        http => http.RequestServices.GetRequiredService<PageRequest>().HandleAsync(http, handle);

    /// <summary>A form that is refused comes back as it was filled in, with the cause.</summary>
    public static RequestDelegate Submit<TPage>(Func<PageRequest, Task> handle)
        where TPage : IComponent => Do(async page =>
        {
            try
            {
                await handle(page);
            }
            catch (Exception failure) when (
                page.RefusalIn(failure) is { Code: not StatusCode.PermissionDenied } refusal)
            {
                page.Problem = AnalysisForm.VocabularyOf(AnalysisForm.Chosen(page)).Reword(refusal.Message);
                await page.ShowAsync<TPage>();
            }
        });

    public T Get<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    /// <summary>The values of an input of the posted form, or else of the query, or else its defaults.</summary>
    public string[] Inputs(string name)
    {
        StringValues[] places =
            [IsPosted ? Http.Request.Form[name] : default, Http.Request.Query[name], Defaults.GetValueOrDefault(name)];
        return [.. Array.Find(places, values => values.Count > 0).Select(text => text?.Trim() ?? "")];
    }

    /// <summary>Empty where there is none.</summary>
    public string Input(string name) => Inputs(name).FirstOrDefault("");

    /// <summary>A text area's lines, without the empty ones.</summary>
    public string[] Lines(string name) =>
        Input(name).Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>The <c>aria-current</c> of a link to a path.</summary>
    public string? CurrentIf(string path) => Http.Request.Path == path ? "page" : null;

    public double? Number(string name) =>
        double.TryParse(Input(name), out var number) && double.IsFinite(number) ? number : null;

    /// <summary>Null where the input is empty.</summary>
    /// <exception cref="RefusalException">It holds something else.</exception>
    public double? CheckedNumber(string name) => Input(name) is ""
        ? null
        : Number(name)
            ?? throw RefusalException.BadOption(name, $"'{Input(name)}' is not a number. Write one as 12.5.");

    public async Task ShowAsync<TPage>(params (string Name, object? Value)[] parameters)
        where TPage : IComponent
    {
        await using var renderer = new HtmlRenderer(Http.RequestServices, loggers);
        var view = ParameterView.FromDictionary(parameters.ToDictionary());
        var html = await renderer.Dispatcher.InvokeAsync(
            async () => (await renderer.RenderComponentAsync<TPage>(view)).ToHtmlString());
        Http.Response.ContentType = "text/html; charset=utf-8";
        await Http.Response.WriteAsync(html, Aborted);
    }

    public void SeeOther(string path)
    {
        Http.Response.StatusCode = StatusCodes.Status303SeeOther;
        Http.Response.Headers.Location = path;
    }

    /// <summary>Back to the page that the form was on.</summary>
    public void SeeAgain() => SeeOther($"{Http.Request.Path}{Http.Request.QueryString}");

    private static int StatusOf(StatusCode code) => code switch
    {
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status400BadRequest,
    };

    /// <summary>Whether this process refused, or its API did. Null for any other failure.</summary>
    private RefusalException? RefusalIn(Exception failure) => failure switch
    {
        _ when Http.Response.HasStarted => null,
        RefusalException refusal => refusal,
        RpcException when !Aborted.IsCancellationRequested => RefusalException.From(AnalysisFailure.Of(failure).Cause),
        _ => null,
    };

    private async Task HandleAsync(HttpContext http, Func<PageRequest, Task> handle)
    {
        Http = http;
        http.Response.Headers.ContentSecurityPolicy = ContentPolicy;
        http.Response.Headers.XContentTypeOptions = "nosniff";
        http.Response.Headers.CacheControl = "no-store";
        http.Response.Headers["Referrer-Policy"] = "same-origin";
        try
        {
            await AdmitAsync();
            await handle(this);
        }
        catch (Exception failure) when (RefusalIn(failure) is { } refusal)
        {
            http.Response.StatusCode = StatusOf(refusal.Code);
            http.Response.Headers.ContentDisposition = default;
            await ShowAsync<RefusalPage>((nameof(RefusalPage.Refusal), refusal));
        }
        catch (Exception end) when (
            end is OperationCanceledException or RpcException && Aborted.IsCancellationRequested)
        {
            // The browser has gone or its key was revoked. Half a download must not pass for a whole one.
            http.Abort();
        }
    }

    private async Task AdmitAsync()
    {
        var route = Http.Request.RouteValues;
        if (route["study"] is string study)
        {
            var named = ResourceName.NewStudy(study, "study");
            named = route["subject"] is string subject ? named.Child(subject, "subject") : named;
            named = route["recording"] is string recording ? named.Child(recording, "recording") : named;
            await policy.RequireAsync(Caller, Right.Read, named);
            resource = named;
        }

        if (IsPosted)
        {
            Files = await PostedForm.ReadAsync(this);
        }
    }
}
