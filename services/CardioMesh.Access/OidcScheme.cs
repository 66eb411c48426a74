using CardioMesh.Core;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;

namespace CardioMesh.Access;

/// <summary>JWTs of the configured provider, whose <c>cardiomesh_</c> claims mean what a key's fields do.</summary>
internal static class OidcScheme
{
    public const string Name = JwtBearerDefaults.AuthenticationScheme;

    public static void Configure(JwtBearerOptions jwt, Uri authority, string audience)
    {
        jwt.Authority = authority.ToString().TrimEnd('/');
        jwt.RequireHttpsMetadata = !authority.IsLoopback;
        jwt.Audience = audience;
        jwt.TokenValidationParameters.ClockSkew = TimeSpan.FromSeconds(30);
        jwt.Events.OnMessageReceived = async e => e.Token = e.HttpContext.Credential();
        jwt.Events.OnTokenValidated = async e => IdentifyCaller(e, (JsonWebToken)e.SecurityToken);
    }

    private static void IdentifyCaller(TokenValidatedContext context, JsonWebToken token)
    {
        try
        {
            var id = token.Subject is [_, ..] subject ? $"oidc/{subject}" : throw AccessRefusals.Unauthenticated();
            var expiry = token.ValidTo + context.Options.TokenValidationParameters.ClockSkew;
            context.Principal = new CallerPrincipal(
                Caller.Of(id, Claim("role"), Claim("study"), Claim("site")) with { Expiry = expiry });
        }
        catch (RefusalException refusal)
        {
            context.Fail(refusal);
        }

        // Several values are joined into one that is no valid id, so a list never reads as "not given".
        string Claim(string name) =>
            string.Join(
                ' ', token.Claims.Where(claim => claim.Type == $"cardiomesh_{name}").Select(claim => claim.Value));
    }
}
