using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Orleans.Clustering.Redis;
using Orleans.Configuration;
using StackExchange.Redis;

namespace CardioMesh.Subjects.Clustering;

/// <summary>
/// Orleans never rebuilds a membership table that Redis has lost, and without it no silo can join or be evicted. So
/// each silo keeps a copy, and puts it back if Redis holds none or an older one.
/// </summary>
/// <remarks>A silo that joined in between is then not listed. It takes itself for dead, and is started again.</remarks>
/// <param name="silo">Null in a gateway, which only reports the loss.</param>
internal sealed partial class MembershipKeeper(
    IOptions<RedisClusteringOptions> redis,
    IOptions<ClusterOptions> cluster,
    ILogger<MembershipKeeper> logger,
    ILocalSiloDetails? silo = null) : BackgroundService, IHealthCheck
{
    private const string VersionField = "Version";

    /// <summary>Its arguments are the copy's version, and then its fields and their values in turn.</summary>
    private const string RestoreUnlessNewer = $"""
        if tonumber(redis.call('HGET', KEYS[1], '{VersionField}') or -1) >= tonumber(ARGV[1]) then return 0 end
        redis.call('DEL', KEYS[1])
        for i = 2, #ARGV, 2 do redis.call('HSET', KEYS[1], ARGV[i], ARGV[i + 1]) end
        return 1
        """;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly RedisKey key = redis.Value.CreateRedisKey(cluster.Value);
    private readonly Task<ConnectionMultiplexer> connection =
        ConnectionMultiplexer.ConnectAsync(redis.Value.ConfigurationOptions!);
    private HashEntry[] copy = [];

    public async Task<HealthCheckResult> CheckHealthAsync(
        HealthCheckContext context, CancellationToken cancellationToken)
    {
        try
        {
            var members =
                (await ReadAsync().WaitAsync(Interval, cancellationToken)).Where(entry => entry.Name != VersionField);
            return members.Any(entry => silo is null || entry.Name == $"{silo.SiloAddress}")
                ? HealthCheckResult.Healthy()
                : HealthCheckResult.Unhealthy(
                    "Redis has lost the cluster's membership, and no silo has put it back yet.");
        }
        catch (Exception away) when (away is RedisException or TimeoutException)
        {
            // The members go on working meanwhile, so they should still be sent calls.
            return HealthCheckResult.Degraded("Redis does not answer, so no silo can join or be evicted.");
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await using var owned = await connection;
        using var timer = new PeriodicTimer(Interval);
        do
        {
            try
            {
                await (silo is null ? Task.CompletedTask : KeepAsync().WaitAsync(stoppingToken));
            }
            catch (Exception away) when (away is RedisException or TimeoutException)
            {
                // Orleans logs that Redis is away, and the health check reports it.
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private static long VersionOf(HashEntry[] table) =>
        (long?)Array.Find(table, entry => entry.Name == VersionField).Value ?? -1;

    private async Task<HashEntry[]> ReadAsync() =>
        await (await connection).GetDatabase().HashGetAllAsync(key, CommandFlags.DemandMaster);

    private async Task KeepAsync()
    {
        var table = await ReadAsync();
        if (VersionOf(table) >= VersionOf(copy))
        {
            copy = table;
            return;
        }

        RedisValue[] arguments = [VersionOf(copy), .. copy.SelectMany(entry => new[] { entry.Name, entry.Value })];
        if ((bool)await (await connection).GetDatabase().ScriptEvaluateAsync(RestoreUnlessNewer, [key], arguments))
        {
            LogRestored();
        }
    }

    [LoggerMessage(LogLevel.Warning, "Redis had lost the cluster's membership, and this silo has put its copy back.")]
    private partial void LogRestored();
}
