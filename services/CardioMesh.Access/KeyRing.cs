using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Storage;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Access;

/// <summary>The configured keys, and the stored ones, read every second to see other servers' revocations.</summary>
/// <param name="store">Null in a role that has no store.</param>
public sealed class KeyRing(AccessSettings settings, TimeProvider clock, ApiKeyStore? store = null) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MinAge = TimeSpan.FromMilliseconds(100);
    private static readonly Caller ConfiguredAdministrator = new("configured-administrator", Role.Administrator);

    private readonly ConcurrentDictionary<string, (Caller Caller, CancellationTokenSource Revocation)> byHash = new();
    private readonly CancellationTokenSource firstKey = new();
    private readonly Lock gate = new();
    private Task nextRefresh = Task.CompletedTask;

    /// <summary>No credential was ever set up, so the server trusts its machine and must listen nowhere else.</summary>
    public bool IsOpen => !settings.HasCredentials && !firstKey.IsCancellationRequested;

    /// <summary>For this process's calls to analysis services. A random one is good for this process alone.</summary>
    public string ClusterKey { get; } = settings.ClusterKey ?? Secrets.New();

    public async Task RefreshAsync()
    {
        foreach (var (key, hash) in store is null ? [] : await store.ListAsync())
        {
            var (_, revocation) = byHash.GetOrAdd(Convert.ToHexString(hash), _ =>
            {
                var source = new CancellationTokenSource();
                if (key.RevokeTime is not null)
                {
                    source.Cancel();
                }

                return (Caller.Of(key.Name, key.Role, key.Study, key.Site) with { Revoked = source.Token }, source);
            });
            if (key.RevokeTime is not null)
            {
                await revocation.CancelAsync();
            }

            await firstKey.CancelAsync();
        }
    }

    /// <summary>Null where the key is missing, wrong or revoked.</summary>
    internal async ValueTask<Caller?> FindAsync(string? key) =>
        Secrets.Match(key, ClusterKey) ? Caller.Cluster
        // The first key ends the streams that were opened without one.
        : IsOpen ? Caller.Local with { Revoked = firstKey.Token }
        : Secrets.Match(key, settings.AdministratorKey) ? ConfiguredAdministrator
        : key?.StartsWith(Secrets.Prefix, StringComparison.Ordinal) == true ? await FindStoredAsync(key)
        : null;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await RefreshAsync();
            }
            catch (RefusalException)
            {
                // The store has logged its failure, and while it is down no key can be revoked in it.
            }
        }
    }

    private async ValueTask<Caller?> FindStoredAsync(string secret)
    {
        var hash = Convert.ToHexString(Secrets.Hash(secret));
        if (!byHash.ContainsKey(hash))
        {
            // It may have been made a moment ago on another server.
            await RefreshSoonAsync();
        }

        return byHash.TryGetValue(hash, out var known) && !known.Revocation.IsCancellationRequested
            ? known.Caller
            : null;
    }

    // All unknown keys within a moment share one read, so wrong keys cannot load the store.
    private Task RefreshSoonAsync()
    {
        lock (gate)
        {
            return nextRefresh = nextRefresh.IsCompleted ? DelayedAsync() : nextRefresh;
        }

        async Task DelayedAsync()
        {
            await Task.Delay(MinAge, clock);
            await RefreshAsync();
        }
    }
}
