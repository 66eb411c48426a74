namespace CardioMesh.Subjects.Clustering;

/// <summary>How silos and gateways find each other. Each property is set by <c>CARDIOMESH_Cluster__NAME</c>.</summary>
public sealed class ClusterSettings
{
    /// <summary>The connection string of the Redis that holds the membership. Default: no cluster, one silo.</summary>
    public string? Redis { get; init; }

    /// <summary>Keeps clusters that share a Redis apart. Default: <c>cardiomesh</c>.</summary>
    public string Id { get; init; } = "cardiomesh";

    /// <summary>
    /// The IP address at which the others reach this silo, or <c>host</c> for its host name's. Default: 127.0.0.1.
    /// </summary>
    public string Address { get; init; } = "127.0.0.1";

    /// <summary>The port for other silos. Default: a free one.</summary>
    public int SiloPort { get; init; }

    /// <summary>The port for gateways. Default: a free one.</summary>
    public int ClientPort { get; init; }

    /// <summary>
    /// How long a silo may take to answer a probe. Three misses in a row evict it. Default: one second.
    /// </summary>
    public TimeSpan ProbeTimeout { get; init; } = TimeSpan.FromSeconds(1);
}
