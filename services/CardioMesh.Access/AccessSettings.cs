using CardioMesh.Core;

namespace CardioMesh.Access;

/// <summary>
/// Each property is set by the variable <c>CARDIOMESH_Access__NAME</c>. Not a record, so it never prints a key.
/// </summary>
public sealed class AccessSettings
{
    private const int MinKeyLength = 32;

    /// <summary>
    /// An administrator's key that needs no store: for creating the first keys, or when they are lost.
    /// </summary>
    public string? AdministratorKey { get; init; }

    /// <summary>
    /// The key with which a cluster's roles call each other. It may run analyses, and has no rate limit.
    /// </summary>
    public string? ClusterKey { get; init; }

    /// <summary>The issuer whose JWTs are accepted, such as <c>https://login.example.org/realms/trial</c>.</summary>
    public Uri? OidcAuthority { get; init; }

    /// <summary>The audience that those tokens must name. Default: <c>cardiomesh</c>.</summary>
    public string OidcAudience { get; init; } = "cardiomesh";

    /// <summary>The console's id at that provider. With it, people sign in at the provider's own page.</summary>
    public string? OidcClientId { get; init; }

    /// <summary>Default: none, for a public client.</summary>
    public string? OidcClientSecret { get; init; }

    /// <summary>What to ask for beside <c>openid</c>, with spaces between. Default: nothing.</summary>
    public string OidcScopes { get; init; } = "";

    /// <summary>The addresses or networks of reverse proxies, with commas between them. Default: none.</summary>
    public string? Proxies { get; init; }

    /// <summary>Calls and batches per second for each key, on each server. Default: 2,000.</summary>
    public int RatePerKey { get; init; } = 2000;

    /// <summary>Whether these settings alone close the server to callers without a credential.</summary>
    public bool HasCredentials => AdministratorKey is not null || ClusterKey is not null || OidcAuthority is not null;

    internal void Validate()
    {
        Check(
            AdministratorKey is not { Length: < MinKeyLength },
            nameof(AdministratorKey),
            $"at least {MinKeyLength} characters");
        Check(ClusterKey is not { Length: < MinKeyLength }, nameof(ClusterKey), $"at least {MinKeyLength} characters");
        Check(
            ClusterKey is null || ClusterKey != AdministratorKey,
            nameof(ClusterKey),
            "other than the administrator's key");
        Check(RatePerKey > 0, nameof(RatePerKey), "above 0");
        Check(
            OidcAuthority is null
                || (OidcAuthority.IsAbsoluteUri && OidcAuthority is { Scheme: "https" } or { IsLoopback: true }),
            nameof(OidcAuthority),
            "an https address");
        Check(OidcClientId is null || OidcAuthority is not null, nameof(OidcAuthority), "set if a client id is");
    }

    private static void Check(bool holds, string name, string requirement)
    {
        if (!holds)
        {
            throw RefusalException.BadOption(name, $"CARDIOMESH_Access__{name} must be {requirement}.");
        }
    }
}
