using CardioMesh.Access;
using CardioMesh.Core;
using CardioMesh.Web.Pages;
using Grpc.Core;
using Microsoft.AspNetCore.Components;
using Microsoft.AspNetCore.Components.Web;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Web.Serving;

/// <summary>
/// One request of a browser. Every handler is reached through here, and so only after the access check.
/// </summary>
internal sealed class Visit(AccessPolicy policy, ILoggerFactory loggers)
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

    public static RequestDelegate Show<TPage>()
        where TPage : IComponent => Do(visit => visit.ShowAsync<TPage>());

    public static RequestDelegate Do(Func<Visit, Task> handle) =>
        http => http.RequestServices.GetRequiredService<Visit>().HandleAsync(http, handle);

    public T Get<T>()
        where T : notnull => Http.RequestServices.GetRequiredService<T>();

    /// <summary>An input of the posted form, or else of the query. Empty where there is none.</summary>
    public string Input(string name) =>
        (HttpMethods.IsPost(Http.Request.Method) ? Http.Request.Form[name] : Http.Request.Query[name])
            .FirstOrDefault() ?? "";

    /// <summary>The <c>aria-current</c> of a link to a path.</summary>
    public string? CurrentIf(string path) => Http.Request.Path == path ? "page" : null;

    public double? Number(string name) =>
        double.TryParse(Input(name), out var number) && double.IsFinite(number) ? number : null;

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

    /// <summary>A cookie that neither scripts nor other sites' requests get, and that ends with the browser.</summary>
    public void SetCookie(string name, string value) =>
        Http.Response.Cookies.Append(
            name, value, new() { HttpOnly = true, SameSite = SameSiteMode.Strict, Secure = IsSecure });

    // Behind a proxy that ends TLS, only the browser's Origin tells.
    private bool IsSecure =>
        Http.Request.IsHttps || $"{Http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal);

    private static int StatusOf(StatusCode code) => code switch
    {
        StatusCode.NotFound => StatusCodes.Status404NotFound,
        StatusCode.PermissionDenied => StatusCodes.Status403Forbidden,
        StatusCode.Unavailable => StatusCodes.Status503ServiceUnavailable,
        _ => StatusCodes.Status400BadRequest,
    };

    private async Task HandleAsync(HttpContext http, Func<Visit, Task> handle)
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
        catch (RefusalException refusal) when (!http.Response.HasStarted)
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

        if (HttpMethods.IsPost(Http.Request.Method))
        {
            await PostedForm.ReadAsync(this);
        }
    }
}
