using Grpc.Core;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace CardioMesh.Access;

public static class CallerExtensions
{
    private const string Prefix = "Bearer ";

    /// <summary>The key or token that came with the request. Only a page takes one from a cookie.</summary>
    public static string? Credential(this HttpContext context) =>
        context.Request.Headers.Authorization.ToString() is var header
        && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? header[Prefix.Length..].Trim()
        : context.IsBrowserPage() ? context.Cookie(BrowserCookies.Credential)
        : null;

    /// <summary>Null at an endpoint that is open to all.</summary>
    public static Caller? FindCaller(this HttpContext context) => (context.User as CallerPrincipal)?.Caller;

    public static Caller Caller(this HttpContext context) =>
        context.FindCaller() ?? throw new InvalidOperationException("An anonymous endpoint has no caller.");

    public static Caller Caller(this ServerCallContext context) => context.GetHttpContext().Caller();

    /// <summary>Whether another request that carried this key or token would be authenticated.</summary>
    /// <returns>With one of <see cref="TokenFaults"/>, where it is a token that is refused.</returns>
    public static async Task<(bool IsAccepted, string? Fault)> CheckAsync(this HttpContext context, string credential)
    {
        await using var scope = context.RequestServices.CreateAsyncScope();
        var other = new DefaultHttpContext { RequestServices = scope.ServiceProvider };
        other.Request.Headers.Authorization = $"Bearer {credential}";
        return ((await other.AuthenticateAsync()).Succeeded, other.Items[KeyAuthenticationHandler.Fault] as string);
    }

    internal static bool IsBrowserPage(this HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<BrowserPageAttribute>() is not null;
}
