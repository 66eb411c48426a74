using CardioMesh.Core;
using Grpc.Core;
using Microsoft.AspNetCore.Authentication.JwtBearer;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace CardioMesh.Access;

/// <summary>Why a provider's token was refused, in words that say who can mend it.</summary>
public static class TokenFaults
{
    internal const string Unreachable = "unreachable", Cancelled = "cancelled", Failed = "failed";

    private static readonly Dictionary<string, string> Messages = new()
    {
        [Unreachable] = "This server cannot reach your organisation's sign-in. Try again, or tell your administrator.",
        [Cancelled] = "Signing in was cancelled, or was refused by your organisation. Try again.",
        [Failed] =
            "Signing in could not be finished. Try again. If it fails again, the server's log tells your administrator "
            + "why.",
        ["expired"] = "The token has expired, or is not valid yet. Get a new one, and check this server's clock.",
        ["audience"] = "The token is meant for another service. Its audience must be the server's OidcAudience.",
        ["issuer"] = "The token does not come from this server's sign-in provider.",
        ["opaque"] =
            "The provider's access token is not a JWT. An administrator must have it issue JWTs for this audience.",
        ["no-role"] =
            "Your account's token gives no role here. An administrator must give it the claim cardiomesh_role, "
            + "with cardiomesh_site for a site or cardiomesh_study for an analyst.",
    };

    /// <summary>Null for any other word, so that a link cannot put its own text on the page.</summary>
    public static string? MessageOf(string fault) => Messages.GetValueOrDefault(fault);

    /// <summary>An unreachable provider is no fault of the token, and is worth trying again.</summary>
    internal static RefusalException ToRefusal(string fault) => fault is Unreachable
        ? new(StatusCode.Unavailable, "PROVIDER_UNAVAILABLE", Messages[fault])
        : new(StatusCode.Unauthenticated, "UNAUTHENTICATED", Messages[fault]);

    /// <returns>Null where the credential is no token at all.</returns>
    internal static async Task<string?> DiagnoseAsync(
        string? credential, Exception? failure, JwtBearerOptions jwt, CancellationToken cancellation)
    {
        if (failure is null || !new JsonWebTokenHandler().CanReadToken(credential))
        {
            return null;
        }

        try
        {
            // Without the provider's keys, the library blames the token's issuer or its signature.
            await jwt.ConfigurationManager!.GetConfigurationAsync(cancellation);
        }
        catch (InvalidOperationException)
        {
            return Unreachable;
        }

        return failure switch
        {
            RefusalException => "no-role",
            SecurityTokenExpiredException or SecurityTokenNotYetValidException => "expired",
            SecurityTokenInvalidAudienceException => "audience",
            _ => "issuer",
        };
    }
}
