using System.Net;
using Microsoft.AspNetCore.Http;
using static CardioMesh.Access.AccessRefusals;

namespace CardioMesh.Access;

/// <summary>Keeps other sites' pages from calling through a visitor's browser, by a form or by DNS rebinding.</summary>
internal sealed class SameOriginMiddleware(RequestDelegate next, KeyRing keys)
{
    public Task InvokeAsync(HttpContext context) =>
        keys.IsOpen && !IsLoopback(context.Request.Host.Host)
            ? throw Denied("A server without keys answers only as localhost. Create a key first.", "FOREIGN_HOST")
        : HasForeignOrigin(context.Request)
            ? throw Denied(
                "Pages of other sites may not call this server. Behind a proxy, set CARDIOMESH_Access__Proxies.",
                "FOREIGN_ORIGIN")
        : next(context);

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host.Trim('[', ']'), out var address) && IPAddress.IsLoopback(address));

    private static bool HasForeignOrigin(HttpRequest request) =>
        request.Headers.Origin is [_, ..] origin
        && !(Uri.TryCreate(origin, UriKind.Absolute, out var page)
            && page.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase));
}
