using CardioMesh.Cli.Analyses;
using CardioMesh.Core;

namespace CardioMesh.Cli.Serving;

/// <summary>The parts that one process runs.</summary>
internal sealed record Roles(bool Gateway, bool Silo, IReadOnlyList<IAnalysisFeature> Analyses)
{
    public static IReadOnlyList<string> Names { get; } =
        ["gateway", "silo", .. Catalog.Analyses.Select(feature => feature.Service.Role).Distinct()];

    public bool ServesStudies => Gateway || Silo;

    /// <exception cref="RefusalException">A role is unknown, or lacks a setting that it needs.</exception>
    public static Roles Of(ServerSettings settings)
    {
        var chosen = settings.Role?.Split(',', StringSplitOptions.TrimEntries) ?? [.. Names];
        if (chosen.Concat(settings.Services.Keys)
            .Except(Names, StringComparer.OrdinalIgnoreCase)
            .FirstOrDefault() is { } unknown)
        {
            throw RefusalException.BadOption(
                "role", $"'{unknown}' is not a role. Choose from: {string.Join(", ", Names)}.");
        }

        var roles = new Roles(
            Has("gateway"), Has("silo"), [.. Catalog.Analyses.Where(feature => Has(feature.Service.Role))]);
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
