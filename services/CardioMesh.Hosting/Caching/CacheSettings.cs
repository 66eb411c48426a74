namespace CardioMesh.Hosting.Caching;

/// <summary>The result cache. Each property is set by the variable <c>CARDIOMESH_Cache__NAME</c>.</summary>
public sealed class CacheSettings
{
    /// <summary>
    /// A StackExchange.Redis connection string, such as <c>localhost:6379</c>. Default: cache in memory.
    /// </summary>
    public string? Redis { get; init; }

    /// <summary>How long an answer is kept. Default: one hour.</summary>
    public TimeSpan Lifetime { get; init; } = TimeSpan.FromHours(1);

    /// <summary>The size of the in-memory cache. Default: 64 MiB.</summary>
    public long MemoryBytes { get; init; } = 64 << 20;
}
