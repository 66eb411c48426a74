using CardioMesh.Core;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace CardioMesh.Access;

/// <summary>
/// JWTs signed by the configured provider. The claims <c>cardiomesh_role</c>, <c>cardiomesh_study</c> and
/// <c>cardiomesh_site</c> mean what a key's fields do.
/// </summary>
internal sealed class OidcTokens(Uri authority, string audience)
{
    private readonly JsonWebTokenHandler handler = new();

    private readonly TokenValidationParameters validation = new()
    {
        ValidAudience = audience,
        ClockSkew = TimeSpan.FromSeconds(30),
        ConfigurationManager = new ConfigurationManager<OpenIdConnectConfiguration>(
            $"{authority.ToString().TrimEnd('/')}/.well-known/openid-configuration",
            new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever { RequireHttps = !authority.IsLoopback }),
    };

    /// <summary>Null for a token that is not valid, or that names no subject or no workable role.</summary>
    public async Task<Caller?> FindAsync(string text)
    {
        var outcome = await handler.ValidateTokenAsync(text, validation);
        if (outcome is not { IsValid: true, SecurityToken: JsonWebToken { Subject: [_, ..] subject } token })
        {
            return null;
        }

        try
        {
            var caller = Caller.Of($"oidc/{subject}", Claim("role"), Claim("study"), Claim("site"));
            return caller with { Expiry = token.ValidTo + validation.ClockSkew };
        }
        catch (RefusalException)
        {
            return null;
        }

        // Several values are joined into one that is no valid id, so a list never reads as "not given".
        string Claim(string name) =>
            string.Join(
                ' ', token.Claims.Where(claim => claim.Type == $"cardiomesh_{name}").Select(claim => claim.Value));
    }
}
