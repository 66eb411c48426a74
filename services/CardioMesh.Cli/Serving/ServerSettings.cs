using CardioMesh.Access;
using CardioMesh.Hosting.Caching;

namespace CardioMesh.Cli.Serving;

/// <summary>How a server is set up: flags first, then <c>CARDIOMESH_</c> variables, then these defaults.</summary>
internal sealed record ServerSettings
{
    public string DataFolder { get; init; } = "cardiomesh-data";

    /// <summary>Cleartext HTTP/2 for gRPC. 0 takes a free port.</summary>
    public int GrpcPort { get; init; } = 5050;

    /// <summary>HTTP/1.1 for JSON, health and metrics. 0 takes a free port.</summary>
    public int HttpPort { get; init; } = 5080;

    /// <summary>Log errors only.</summary>
    public bool Quiet { get; init; }

    public AccessSettings Access { get; init; } = new();

    public CacheSettings Cache { get; init; } = new();

    /// <summary>The addresses of analysis services that run elsewhere, by role. The others are called in this process.</summary>
    public Dictionary<string, Uri> Services { get; } = new(StringComparer.OrdinalIgnoreCase);
}
