namespace CardioMesh.Access;

/// <summary>Turns a key or a token into a caller.</summary>
public sealed class Authenticator(AccessSettings settings, KeyRing keys)
{
    private static readonly Caller ConfiguredAdministrator = new("configured-administrator", Role.Administrator);

    private readonly OidcTokens? tokens =
        settings.OidcAuthority is { } authority ? new OidcTokens(authority, settings.OidcAudience) : null;

    /// <summary>
    /// No credential has ever been set up, so the server trusts its own machine and must listen nowhere else.
    /// </summary>
    public bool IsOpen => !settings.HasCredentials && !keys.HasKeys.IsCancellationRequested;

    /// <summary>
    /// The key with which this process calls analysis services. Without a configured one it is random, and so good for
    /// calls to this process alone.
    /// </summary>
    public string ClusterKey { get; } = settings.ClusterKey ?? Secrets.New();

    /// <summary>Null where the credential is missing, wrong, revoked or out of date.</summary>
    public async ValueTask<Caller?> FindAsync(string? credential) => credential switch
    {
        _ when Secrets.Match(credential, ClusterKey) => Caller.Cluster,
        // The first key ends the streams that were opened without one.
        _ when IsOpen => Caller.Local with { Revoked = keys.HasKeys },
        null or "" => null,
        _ when Secrets.Match(credential, settings.AdministratorKey) => ConfiguredAdministrator,
        _ when credential.StartsWith(Secrets.Prefix, StringComparison.Ordinal) => await keys.FindAsync(credential),
        _ => tokens is null ? null : await tokens.FindAsync(credential),
    };
}
