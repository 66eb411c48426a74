using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Grpc.Core;

namespace CardioMesh.Client.Retries;

/// <summary>The pauses between one operation's attempts.</summary>
internal sealed class Backoff(Patience patience)
{
    public static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan FirstPause = TimeSpan.FromMilliseconds(50);

    private TimeSpan pause = FirstPause;
    private long? outageStart;
    private string? refusedKey;

    public void Succeeded()
    {
        patience.ServerAnswered();
        pause = FirstPause;
        (outageStart, refusedKey) = (null, null);
    }

    /// <summary>
    /// Returns when it is time to try again, or throws the failure if it is final or has lasted too long.
    /// </summary>
    public async Task PauseOrThrowAsync(RpcException failure, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();
        if (failure.Status.DebugException is null && failure.StatusCode != StatusCode.DeadlineExceeded)
        {
            patience.ServerAnswered();
        }

        if (!(Patience.IsTransient(failure) || HasAnotherKey(failure))
            || patience.HasRunOut(outageStart ??= BeginOutage(failure)))
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        // The jitter keeps a study's sites from all coming back in the same instant.
        await Task.Delay(pause * (0.5 + Random.Shared.NextDouble() / 2), cancellationToken).ConfigureAwait(false);
        pause = pause < LongestPause / 2 ? 2 * pause : LongestPause;
    }

    /// <summary>The key may have been renewed since it was sent. One that is refused twice is wrong.</summary>
    private bool HasAnotherKey(RpcException failure)
    {
        if (failure.StatusCode != StatusCode.Unauthenticated || patience.RenewableKey is not { } key
            || key == refusedKey)
        {
            return false;
        }

        refusedKey = key;
        return true;
    }

    private long BeginOutage(RpcException failure)
    {
        patience.OutageBegan(failure);

        // A server that stayed silent has already been waited for.
        var waited = failure.StatusCode == StatusCode.DeadlineExceeded ? patience.ForAnswer : TimeSpan.Zero;
        return Stopwatch.GetTimestamp() - (long)(waited.TotalSeconds * Stopwatch.Frequency);
    }
}
