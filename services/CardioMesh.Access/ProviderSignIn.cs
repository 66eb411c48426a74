using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace CardioMesh.Access;

/// <summary>
/// Signing in at the provider's own page, by the code flow with PKCE. The browser then holds the provider's access
/// token as it would a key, so <see cref="OidcScheme"/> alone decides what it may do.
/// </summary>
public static partial class ProviderSignIn
{
    public const string Path = BrowserPageAttribute.SignInPath + "/provider";

    internal const string Name = OpenIdConnectDefaults.AuthenticationScheme;

    /// <summary>A request ends when its token does, and an import may take this long.</summary>
    private static readonly TimeSpan RenewalMargin = TimeSpan.FromMinutes(3);

    public static async Task StartAsync(HttpContext http)
    {
        try
        {
            await http.ChallengeAsync(Name, new() { RedirectUri = "/" });
        }
        catch (InvalidOperationException)
        {
            // The handler's word for a discovery document that it could not fetch.
            ReturnWith(http, TokenFaults.Unreachable);
        }
    }

    internal static void Configure(OpenIdConnectOptions oidc, AccessSettings settings)
    {
        oidc.Authority = settings.OidcAuthority!.ToString().TrimEnd('/');
        oidc.RequireHttpsMetadata = !settings.OidcAuthority.IsLoopback;
        (oidc.ClientId, oidc.ClientSecret) = (settings.OidcClientId, settings.OidcClientSecret);
        oidc.CallbackPath = BrowserPageAttribute.SignInPath + "/done";
        oidc.SignInScheme = KeyAuthenticationHandler.Name;
        (oidc.RemoteSignOutPath, oidc.SignedOutCallbackPath) = (PathString.Empty, PathString.Empty);

        // A posted answer would come with the provider's Origin, which no request may have.
        (oidc.ResponseType, oidc.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
        foreach (var cookie in new[] { oidc.CorrelationCookie, oidc.NonceCookie })
        {
            (cookie.SameSite, cookie.SecurePolicy) = (SameSiteMode.Lax, CookieSecurePolicy.SameAsRequest);
        }

        oidc.SaveTokens = true;
        oidc.Scope.Remove("profile");
        Array.ForEach(settings.OidcScopes.Split(' ', StringSplitOptions.RemoveEmptyEntries), oidc.Scope.Add);
        oidc.Events.OnTicketReceived = FinishAsync;
        oidc.Events.OnRemoteFailure = async failure =>
        {
            failure.HandleResponse();
            var loggers = failure.HttpContext.RequestServices.GetRequiredService<ILoggerFactory>();
            LogFailure(loggers.CreateLogger(typeof(ProviderSignIn)), failure.Failure?.Message.ReplaceLineEndings(" "));
            var fault = failure.Failure is HttpRequestException ? TokenFaults.Unreachable : TokenFaults.Failed;
            ReturnWith(failure.HttpContext, fault);
        };
        oidc.Events.OnAccessDenied = async denied =>
        {
            denied.HandleResponse();
            ReturnWith(denied.HttpContext, TokenFaults.Cancelled);
        };
    }

    /// <summary>Replaces a browser's token that is about to run out, if the provider will.</summary>
    internal static async Task RenewAsync(HttpContext http, TimeProvider clock)
    {
        if (http.Cookie(BrowserCookies.Renewal) is not { } renewal
            || ExpiryOf(http.Cookie(BrowserCookies.Credential)) > clock.GetUtcNow() + RenewalMargin)
        {
            return;
        }

        var oidc = http.RequestServices.GetRequiredService<IOptionsMonitor<OpenIdConnectOptions>>().Get(Name);
        var asked = new OpenIdConnectMessage
        {
            GrantType = OpenIdConnectGrantTypes.RefreshToken,
            RefreshToken = renewal,
            ClientId = oidc.ClientId,
            ClientSecret = oidc.ClientSecret,
        };
        try
        {
            var provider = await oidc.ConfigurationManager!.GetConfigurationAsync(http.RequestAborted);
            using var form = new FormUrlEncodedContent(asked.Parameters);
            using var response = await oidc.Backchannel.PostAsync(provider.TokenEndpoint, form, http.RequestAborted);
            var tokens = new OpenIdConnectMessage(await response.Content.ReadAsStringAsync(http.RequestAborted));
            if (tokens.AccessToken is { } token)
            {
                http.SignIn(token, tokens.RefreshToken ?? renewal);
            }
        }
        catch (Exception away) when (away is HttpRequestException or InvalidOperationException or ArgumentException)
        {
            // The next request tries again.
        }
    }

    private static DateTimeOffset? ExpiryOf(string? token) =>
        new JsonWebTokenHandler().CanReadToken(token) ? new JsonWebToken(token).ValidTo : null;

    private static async Task FinishAsync(TicketReceivedContext ticket)
    {
        ticket.HandleResponse();
        var (http, token) = (ticket.HttpContext, ticket.Properties?.GetTokenValue("access_token"));
        var (isAccepted, fault) = await http.CheckAsync(token ?? "");
        if (token is null || !isAccepted)
        {
            ReturnWith(http, fault ?? "opaque");
            return;
        }

        http.SignIn(token, ticket.Properties!.GetTokenValue("refresh_token"));

        // A redirect would still count as the provider's request, and so come without the cookie.
        http.Response.ContentType = "text/html; charset=utf-8";
        http.Response.Headers.CacheControl = "no-store";
        await http.Response.WriteAsync(
            """
            <!DOCTYPE html><title>Signed in</title><link rel="icon" href="/assets/icon.svg">
            <meta http-equiv="refresh" content="0;url=/"><a href="/">Go on to the studies</a>
            """);
    }

    private static void ReturnWith(HttpContext http, string problem) =>
        http.Response.Redirect($"{BrowserPageAttribute.SignInPath}?problem={problem}");

    [LoggerMessage(LogLevel.Warning, "A sign-in at the provider failed: {Cause}")]
    private static partial void LogFailure(ILogger logger, string? cause);
}
