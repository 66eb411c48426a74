using Microsoft.Extensions.Caching.StackExchangeRedis;
using Microsoft.Extensions.DependencyInjection;
using StackExchange.Redis;

namespace CardioMesh.Hosting.Caching;

public static class CacheRegistration
{
    private const int RedisTimeoutMilliseconds = 1000;

    public static IServiceCollection AddResultCache(this IServiceCollection services, CacheSettings settings)
    {
        services.AddSingleton(settings).AddSingleton<ResultCache>().AddSingleton<CacheInterceptor>();
        if (string.IsNullOrEmpty(settings.Redis))
        {
            return services.AddDistributedMemoryCache(memory => memory.SizeLimit = settings.MemoryBytes);
        }

        // One registered connection, because that is the one that OpenTelemetry instruments.
        services.AddSingleton<IConnectionMultiplexer>(_ => Connect(settings.Redis));
        services.AddOptions<RedisCacheOptions>().Configure<IConnectionMultiplexer>((cache, redis) =>
        {
            cache.InstanceName = "cardiomesh:result:";
            cache.ConnectionMultiplexerFactory = () => Task.FromResult(redis);
        });
        return services.AddStackExchangeRedisCache(_ => { });
    }

    private static ConnectionMultiplexer Connect(string connectionString) =>
        ConnectionMultiplexer.Connect(connectionString, redis =>
        {
            // A cache that is down must cost an analysis next to nothing, and is used again when it is back.
            redis.AbortOnConnectFail = false;
            redis.BacklogPolicy = BacklogPolicy.FailFast;
            redis.AsyncTimeout = RedisTimeoutMilliseconds;
            redis.ReconnectRetryPolicy = new LinearRetry(RedisTimeoutMilliseconds);
        });
}
