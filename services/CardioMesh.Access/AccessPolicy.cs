using CardioMesh.Core;
using CardioMesh.Storage;
using Google.Protobuf;
using Microsoft.Extensions.Caching.Memory;

namespace CardioMesh.Access;

/// <summary>
/// The one check of who may do what, for calls, streams and pages alike. A site gets the same answer for another site's
/// subject as for one that does not exist.
/// </summary>
/// <param name="subjects">Null in a role that has no store, and so serves no study.</param>
public sealed class AccessPolicy(SubjectStore? subjects = null) : IDisposable
{
    // A subject's site never changes, so an entry is never stale.
    private readonly MemoryCache sites = new(new MemoryCacheOptions { SizeLimit = 200_000 });

    public static bool Allows(Caller caller, Right right) => right switch
    {
        Right.Analyze => true,
        Right.Read => caller.Role is not Role.Service,
        Right.Write => caller.Role is Role.Site or Role.Administrator,
        _ => caller.Role is Role.Administrator,
    };

    /// <summary>Refuses a request or options that name a model of a study that the caller may not read.</summary>
    public static void RequireReadable(Caller caller, IMessage message) =>
        ModelName.RequireUsable(
            message, isUsable: study => Allows(caller, Right.Read, study), refusal: () => AccessRefusals.Denied());

    /// <summary>
    /// A site passes for a study as a whole: what is then read must be narrowed to <see cref="Caller.Site"/>.
    /// </summary>
    /// <exception cref="RefusalException">PERMISSION_DENIED.</exception>
    public async ValueTask RequireAsync(Caller caller, Right right, ResourceName? resource)
    {
        var allowed = Allows(caller, right, resource?.Study)
            && (resource?.Subject is null || caller.Site is null || caller.Site == await SiteOfAsync(resource.Subject));
        if (!allowed)
        {
            throw AccessRefusals.Denied();
        }
    }

    /// <summary>
    /// Whether a creation succeeds tells whether the id was free, so a site may only try ids that are its own.
    /// </summary>
    /// <param name="site">The site asked for, if any.</param>
    public async ValueTask RequireEnrolmentAsync(Caller caller, ResourceName subject, string? site)
    {
        if (caller.Site is not { } own)
        {
            return;
        }

        var id = subject.ToString().Split('/')[^1];
        var isOwnId = id.LastIndexOf('-') == own.Length && id.StartsWith(own, StringComparison.Ordinal);
        if ((site ?? own) != own || !(isOwnId || await SiteOfAsync(subject) == own))
        {
            throw AccessRefusals.Denied(
                $"This key enrols subjects at the site '{own}' alone, under ids such as {own}-001. "
                + "Use such an id, or have an administrator create the subject.");
        }
    }

    /// <summary>Null where there is no such subject.</summary>
    public async ValueTask<string?> SiteOfAsync(ResourceName subject)
    {
        if (!sites.TryGetValue(subject, out string? site) && subjects is not null
            && (site = await subjects.FindSiteAsync(subject)) is not null)
        {
            sites.Set(
                subject, site, new MemoryCacheEntryOptions { Size = 1, SlidingExpiration = TimeSpan.FromMinutes(10) });
        }

        return site;
    }

    public void Dispose() => sites.Dispose();

    private static bool Allows(Caller caller, Right right, ResourceName? study) =>
        Allows(caller, right) && (study is null || caller.Study is null || caller.Study == study);
}
