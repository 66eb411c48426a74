using System.Net;
using CardioMesh.Core;
using Grpc.Core;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Access;

/// <summary>
/// The door that every request passes before its body is read, be it gRPC, JSON or a page: who is calling, whether that
/// role may use the endpoint, and how fast. A request lasts only as long as its credential.
/// </summary>
internal sealed class AccessMiddleware(
    RequestDelegate next, Authenticator authenticator, RateLimits rates, TimeProvider clock)
{
    private const string Scheme = "Bearer ";

    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(30);

    public async Task InvokeAsync(HttpContext context)
    {
        Caller? caller;
        try
        {
            CheckHostAndOrigin(context.Request);
            caller = await AdmitAsync(context);
        }
        catch (RefusalException refusal)
        {
            await HttpRefusal.WriteAsync(context, refusal);
            return;
        }

        if (caller is null)
        {
            await next(context);
            return;
        }

        using var lifetime = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, caller.Revoked);
        if (caller.Expiry - clock.GetUtcNow() is { } left && left < LongestTimer)
        {
            lifetime.CancelAfter(left > TimeSpan.Zero ? left : TimeSpan.Zero);
        }

        context.Features.Set(caller);
        context.RequestAborted = lifetime.Token;
        await next(context);
    }

    internal static Right RightOf(Endpoint? endpoint) =>
        endpoint?.Metadata.GetMetadata<RequiresAttribute>()?.Right ?? Right.Administer;

    private static string? CredentialOf(HttpContext context)
    {
        var header = context.Request.Headers.Authorization.ToString();
        if (header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return header[Scheme.Length..].Trim();
        }

        return context.IsBrowserPage() ? context.Request.Cookies[BrowserPageAttribute.CookieName] : null;
    }

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host.Trim('[', ']'), out var address) && IPAddress.IsLoopback(address));

    // A web page elsewhere must not reach this server through a visitor's browser, by a form or by DNS rebinding.
    private void CheckHostAndOrigin(HttpRequest request)
    {
        if (authenticator.IsOpen && !IsLoopback(request.Host.Host))
        {
            throw new RefusalException(
                StatusCode.PermissionDenied,
                "FOREIGN_HOST",
                "A server without keys answers only as localhost. Create a key first.");
        }

        if (request.Headers.Origin is [_, ..] origin
            && !(Uri.TryCreate(origin, UriKind.Absolute, out var page)
                && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase)))
        {
            throw new RefusalException(
                StatusCode.PermissionDenied, "FOREIGN_ORIGIN", "Pages of other sites may not call this server.");
        }
    }

    /// <returns>Null at an endpoint that is open to all.</returns>
    private async ValueTask<Caller?> AdmitAsync(HttpContext context)
    {
        var endpoint = context.GetEndpoint();
        if (endpoint?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return null;
        }

        var caller = await authenticator.FindAsync(CredentialOf(context)) ?? throw AccessRefusals.Unauthenticated();
        if (endpoint is not null && !AccessPolicy.Allows(caller, RightOf(endpoint)))
        {
            throw AccessRefusals.Denied();
        }

        return rates.TryTake(caller) ? caller : throw AccessRefusals.TooFast();
    }
}
