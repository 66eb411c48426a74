using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Http;

namespace CardioMesh.Access;

/// <summary>
/// Cookies that neither scripts nor other sites' requests get, and that end with the browser. A long value is split
/// among several, since a browser silently drops one of over 4 KB.
/// </summary>
public static class BrowserCookies
{
    public const string Credential = "cardiomesh-key";

    internal const string Renewal = "cardiomesh-renewal";

    private static readonly ChunkingCookieManager Cookies = new();

    /// <summary>As this request has set it, or else as it came.</summary>
    public static string? Cookie(this HttpContext http, string name) =>
        http.Items[name] as string ?? Cookies.GetRequestCookie(http, name);

    public static void SetCookie(this HttpContext http, string name, string value)
    {
        http.Items[name] = value;
        Cookies.AppendResponseCookie(http, name, value, OptionsFor(http));
    }

    public static void SignIn(this HttpContext http, string credential, string? renewal = null)
    {
        http.SetCookie(Credential, credential);
        if (renewal is null)
        {
            Cookies.DeleteCookie(http, Renewal, OptionsFor(http));
        }
        else
        {
            http.SetCookie(Renewal, renewal);
        }
    }

    public static void SignOut(this HttpContext http) =>
        Array.ForEach([Credential, Renewal], name => Cookies.DeleteCookie(http, name, OptionsFor(http)));

    private static CookieOptions OptionsFor(HttpContext http) => new()
    {
        HttpOnly = true,
        SameSite = SameSiteMode.Strict,

        // Behind a proxy that ends TLS, only the browser's Origin tells.
        Secure = http.Request.IsHttps
            || $"{http.Request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
    };
}
