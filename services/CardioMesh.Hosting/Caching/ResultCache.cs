using System.Diagnostics.Metrics;
using Google.Protobuf;
using Microsoft.Extensions.Caching.Distributed;
using Microsoft.Extensions.Logging;
using StackExchange.Redis;

namespace CardioMesh.Hosting.Caching;

/// <summary>
/// Encoded responses by key. It is only a cache: when it fails, that is counted and logged, and is a miss.
/// </summary>
internal sealed partial class ResultCache(
    IDistributedCache cache, CacheSettings settings, IMeterFactory meters, ILogger<ResultCache> logger)
{
    private const int MaxEntryBytes = 8 << 20;

    private readonly Counter<long> lookups = meters.Create("CardioMesh.Cache")
        .CreateCounter<long>("cardiomesh.cache.lookups", "{lookup}", "Lookups of analysis responses.");

    private bool failing;

    public async Task<IMessage?> FindAsync(string key, MessageParser parser)
    {
        try
        {
            var response = await cache.GetAsync(key) is { } bytes ? parser.ParseFrom(bytes) : null;
            lookups.Add(1, new KeyValuePair<string, object?>("outcome", response is null ? "miss" : "hit"));
            failing = false;
            return response;
        }
        catch (Exception failure) when (IsCacheFailure(failure))
        {
            lookups.Add(1, new KeyValuePair<string, object?>("outcome", "error"));
            NoteFailure(failure);
            return null;
        }
    }

    public async Task AddAsync(string key, IMessage response)
    {
        if (response.CalculateSize() > MaxEntryBytes)
        {
            return;
        }

        try
        {
            var expiry = new DistributedCacheEntryOptions { AbsoluteExpirationRelativeToNow = settings.Lifetime };
            await cache.SetAsync(key, response.ToByteArray(), expiry);
        }
        catch (Exception failure) when (IsCacheFailure(failure))
        {
            NoteFailure(failure);
        }
    }

    private static bool IsCacheFailure(Exception failure) =>
        failure is RedisException or TimeoutException or InvalidProtocolBufferException;

    private void NoteFailure(Exception failure)
    {
        // One line for an outage, not one for each call in it.
        if (!Interlocked.Exchange(ref failing, true))
        {
            LogFailing(failure.GetType().Name);
        }
    }

    [LoggerMessage(LogLevel.Warning, "The result cache is failing with {Failure}. Analyses run without it.")]
    private partial void LogFailing(string failure);
}
