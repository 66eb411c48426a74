using CardioMesh.Access;
using CardioMesh.Analyses;
using CardioMesh.Hosting.Caching;
using CardioMesh.Subjects.Clustering;

namespace CardioMesh.Server;

/// <summary>How a server is set up: flags first, then <c>CARDIOMESH_</c> variables, then these defaults.</summary>
public sealed record ServerSettings
{
    /// <summary>The roles to run, with commas between them. Default: all.</summary>
    public string? Role { get; init; }

    /// <summary>Where the SQLite database is, unless <see cref="Store"/> names another.</summary>
    public string DataFolder { get; init; } = "cardiomesh-data";

    /// <summary>The IP address to listen on. Any but loopback needs a credential to be set up.</summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>0 takes a free port.</summary>
    public int GrpcPort { get; init; } = 5050;

    /// <summary>For pages, JSON, health and metrics. 0 takes a free port.</summary>
    public int HttpPort { get; init; } = 5080;

    /// <summary>Log errors only.</summary>
    public bool Quiet { get; init; }

    public StoreSettings Store { get; init; } = new();

    public TlsSettings Tls { get; init; } = new();

    public AccessSettings Access { get; init; } = new();

    public ClusterSettings Cluster { get; init; } = new();

    public CacheSettings Cache { get; init; } = new();

    /// <summary>The addresses of analysis services that run elsewhere, by role.</summary>
    public Dictionary<string, string> Services { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the process keeps a store, and keeps it at <see cref="SqlitePath"/>.</summary>
    public bool UsesSqlite => Store.Postgres is null && Roles.Of(this, AnalysisCatalog.Default).ServesStudies;

    public string SqlitePath => Path.GetFullPath(Path.Combine(DataFolder, "cardiomesh.db"));
}

public sealed class StoreSettings
{
    /// <summary>An Npgsql connection string. Default: SQLite in the data folder.</summary>
    public string? Postgres { get; init; }

    /// <summary>The most that this process opens to PostgreSQL. Default: 16, or 2 for analysis roles alone.</summary>
    public int? MaxConnections { get; init; }
}
