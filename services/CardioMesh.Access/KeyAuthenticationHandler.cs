using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace CardioMesh.Access;

/// <summary>The default scheme. It passes a credential that is no key on to <see cref="OidcScheme"/>.</summary>
internal sealed class KeyAuthenticationHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options,
    ILoggerFactory loggers,
    UrlEncoder encoder,
    AccessSettings settings,
    KeyRing keys) : AuthenticationHandler<AuthenticationSchemeOptions>(options, loggers, encoder)
{
    public const string Name = "Key";

    private const string Prefix = "Bearer ";

    public static string? CredentialOf(HttpContext context) =>
        context.Request.Headers.Authorization.ToString() is var header
        && header.StartsWith(Prefix, StringComparison.OrdinalIgnoreCase) ? header[Prefix.Length..].Trim()
        : context.IsBrowserPage() ? context.Request.Cookies[BrowserPageAttribute.CookieName]
        : null;

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // Health checks and the sign-in page must not wait for the store or the OIDC provider.
        if (Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return AuthenticateResult.NoResult();
        }

        return await keys.FindAsync(CredentialOf(Context)) is { } caller
            ? AuthenticateResult.Success(new(new CallerPrincipal(caller), Name))
            : settings.OidcAuthority is null ? AuthenticateResult.NoResult()
            : await Context.AuthenticateAsync(OidcScheme.Name);
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        HttpRefusal.WriteAsync(Context, AccessRefusals.Unauthenticated());

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        HttpRefusal.WriteAsync(Context, AccessRefusals.Denied());
}
