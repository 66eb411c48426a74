using System.Security.Claims;
using CardioMesh.Core;

namespace CardioMesh.Access;

public enum Role
{
    /// <summary>Runs stateless analyses, and sees no study.</summary>
    Service,

    /// <summary>Reads one study.</summary>
    Analyst,

    /// <summary>Writes and reads its own site's subjects.</summary>
    Site,

    Administrator,
}

/// <summary>Who is calling.</summary>
/// <param name="Id">What the audit log and the rate limit know the caller as.</param>
/// <param name="Study">The only study that the caller may see. Null for every study.</param>
/// <param name="Site">
/// The only site that the caller may see, which every query over a study must apply. Null for all.
/// </param>
public sealed record Caller(string Id, Role Role, ResourceName? Study = null, string? Site = null)
{
    /// <summary>Anybody on this machine, while the server has no credentials.</summary>
    public static Caller Local { get; } = new("local", Role.Administrator) { IsRateLimited = false };

    /// <summary>A silo or gateway calling an analysis service, on behalf of somebody whom it has checked.</summary>
    internal static Caller Cluster { get; } = new("cluster", Role.Service) { IsRateLimited = false };

    /// <summary>Cancelled when the key is revoked.</summary>
    public CancellationToken Revoked { get; init; }

    /// <summary>When a token runs out. Null for a key.</summary>
    public DateTimeOffset? Expiry { get; init; }

    internal bool IsRateLimited { get; init; } = true;

    /// <summary>From a key's fields or a token's claims, where an empty text means "not given".</summary>
    /// <exception cref="RefusalException">The role is unknown, or the scope does not fit it.</exception>
    public static Caller Of(string id, string role, string study, string site) => (role, study, site) switch
    {
        ("administrator", "", "") => new(id, Role.Administrator),
        ("service", "", "") => new(id, Role.Service),
        ("analyst", not "", "") => new(id, Role.Analyst, ResourceName.NewStudy(study, "study")),
        ("site", _, not "") => new(
            id,
            Role.Site,
            study is "" ? null : ResourceName.NewStudy(study, "study"),
            ResourceName.CheckId(site, "site")),
        _ => throw RefusalException.BadOption(
            "role",
            "The role must be 'administrator' or 'service' alone, 'analyst' with a study, "
            + "or 'site' with a site and perhaps a study."),
    };
}

internal sealed class CallerPrincipal(Caller caller) : ClaimsPrincipal(new ClaimsIdentity("CardioMesh"))
{
    public Caller Caller => caller;
}
