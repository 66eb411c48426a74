using System.Collections.Concurrent;
using CardioMesh.Core;
using CardioMesh.Storage;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Access;

/// <summary>The stored keys, read again every second so that a revocation on any server reaches this one.</summary>
/// <param name="store">Null in a role that has no store.</param>
public sealed class KeyRing(TimeProvider clock, ApiKeyStore? store = null) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan MinAge = TimeSpan.FromMilliseconds(100);

    private readonly ConcurrentDictionary<string, (Caller Caller, CancellationTokenSource Revocation)> byHash = new();
    private readonly CancellationTokenSource firstKey = new();
    private readonly Lock gate = new();
    private Task nextRefresh = Task.CompletedTask;

    /// <summary>Cancelled once the store is known to hold a key, revoked or not.</summary>
    public CancellationToken HasKeys => firstKey.Token;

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

    internal async ValueTask<Caller?> FindAsync(string secret)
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
