using System.Text.Encodings.Web;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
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

    /// <summary>The request's item that says which of <see cref="TokenFaults"/> its token has.</summary>
    public const string Fault = "token fault";

    protected override async Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        // Health checks and the sign-in page must not wait for the store or the OIDC provider.
        if (Context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
        {
            return AuthenticateResult.NoResult();
        }

        if (settings.OidcClientId is not null && Context.IsBrowserPage())
        {
            await ProviderSignIn.RenewAsync(Context, TimeProvider);
        }

        return await keys.FindAsync(Context.Credential()) is { } caller
            ? AuthenticateResult.Success(new(new CallerPrincipal(caller), Name))
            : settings.OidcAuthority is null ? AuthenticateResult.NoResult()
            : await AuthenticateTokenAsync();
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) => HttpRefusal.WriteAsync(
        Context,
        Context.Items[Fault] is string fault ? TokenFaults.ToRefusal(fault) : AccessRefusals.Unauthenticated());

    protected override Task HandleForbiddenAsync(AuthenticationProperties properties) =>
        HttpRefusal.WriteAsync(Context, AccessRefusals.Denied());

    private async Task<AuthenticateResult> AuthenticateTokenAsync()
    {
        var result = await Context.AuthenticateAsync(OidcScheme.Name);
        var jwt = Context.RequestServices.GetRequiredService<IOptionsMonitor<JwtBearerOptions>>().Get(OidcScheme.Name);
        Context.Items[Fault] =
            await TokenFaults.DiagnoseAsync(Context.Credential(), result.Failure, jwt, Context.RequestAborted);
        return result;
    }
}
