using System.Diagnostics.Metrics;
using System.Threading.RateLimiting;

namespace CardioMesh.Access;

/// <summary>
/// A token bucket for each caller, which holds two seconds' worth, so that one site cannot starve another.
/// </summary>
public sealed class RateLimits : IDisposable
{
    // A large batch costs the store what several small ones do.
    private const int BytesPerToken = 16 << 10;

    private readonly int rate;
    private readonly PartitionedRateLimiter<string> buckets;
    private long limited;

    public RateLimits(AccessSettings settings, IMeterFactory meters)
    {
        rate = settings.RatePerKey;
        var bucket = new TokenBucketRateLimiterOptions
        {
            TokenLimit = (int)Math.Min(int.MaxValue, 2L * rate),
            TokensPerPeriod = rate,
            ReplenishmentPeriod = TimeSpan.FromSeconds(1),
            QueueLimit = int.MaxValue,
            // So that a key's calls need not queue behind its own stream.
            QueueProcessingOrder = QueueProcessingOrder.NewestFirst,
        };
        buckets = PartitionedRateLimiter.Create<string, string>(
            id => RateLimitPartition.GetTokenBucketLimiter(id, _ => bucket));
        meters.Create("CardioMesh.Access").CreateObservableCounter(
            "cardiomesh.access.rate_limited",
            () => limited,
            "{request}",
            "Calls refused and batches delayed by a key's rate.");
    }

    /// <summary>
    /// For a batch on a stream, whose sender is slowed instead of refused. A stream has one waiting at most.
    /// </summary>
    public async ValueTask WaitAsync(Caller caller, int bytes, CancellationToken cancellationToken)
    {
        var tokens = Math.Min(1 + bytes / BytesPerToken, rate);
        if (!TryTake(caller, tokens))
        {
            (await buckets.AcquireAsync(caller.Id, tokens, cancellationToken)).Dispose();
        }
    }

    public void Dispose() => buckets.Dispose();

    internal bool TryTake(Caller caller, int tokens = 1)
    {
        if (!caller.IsRateLimited)
        {
            return true;
        }

        using var lease = buckets.AttemptAcquire(caller.Id, tokens);
        if (!lease.IsAcquired)
        {
            Interlocked.Increment(ref limited);
        }

        return lease.IsAcquired;
    }
}
