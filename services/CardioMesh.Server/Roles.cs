using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;

namespace CardioMesh.Server;

/// <summary>The parts that one process runs.</summary>
internal sealed record Roles(bool Gateway, bool Silo, IReadOnlyList<AnalysisService> Services)
{
    public bool ServesStudies => Gateway || Silo;

    public static IReadOnlyList<string> NamesIn(AnalysisCatalog analyses) =>
        ["gateway", "silo", .. analyses.Services.Select(service => service.Role).Distinct()];

    /// <exception cref="RefusalException">A role is unknown, or lacks a setting that it needs.</exception>
    public static Roles Of(ServerSettings settings, AnalysisCatalog analyses)
    {
        var names = NamesIn(analyses);
        var chosen = settings.Role?.Split(',', StringSplitOptions.TrimEntries) ?? names;
        if (chosen.Concat(settings.Services.Keys)
            .Except(names, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault() is { } unknown)
        {
            throw RefusalException.BadOption(
                "role", $"'{unknown}' is not a role. Choose from: {string.Join(", ", names)}.");
        }

        var roles = new Roles(
            Has("gateway"), Has("silo"), [.. analyses.Services.Where(service => Has(service.Role))]);
        if (roles.Gateway != roles.Silo && settings.Cluster.Redis is null)
        {
            throw RefusalException.BadOption(
                "role",
                "A gateway and a silo in separate processes find each other through Redis. "
                + "Set CARDIOMESH_Cluster__Redis.");
        }

        if (roles.ServesStudies && settings.Cluster.Redis is not null
            && (settings.Store.Postgres is null || settings.Access.ClusterKey is null))
        {
            throw RefusalException.BadOption(
                "role",
                "A cluster needs one store and one key. "
                + "Set CARDIOMESH_Store__Postgres and CARDIOMESH_Access__ClusterKey.");
        }

        return roles;

        bool Has(string role) => chosen.Contains(role, StringComparer.OrdinalIgnoreCase);
    }
}
