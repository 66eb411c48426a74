using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using System.Threading.Channels;
using CardioMesh.Client.Ingest;
using CardioMesh.Client.Retries;
using CardioMesh.V1;

namespace CardioMesh.Client;

/// <summary>
/// One stream to the server, which carries the batches of any number of recordings. When it breaks it connects again
/// and resends what was not acknowledged. Its writers may be used at the same time as each other.
/// </summary>
public sealed class IngestSession : IAsyncDisposable
{
    private static readonly TimeSpan ClosingGrace = TimeSpan.FromSeconds(2);

    private readonly Channel<PendingBatch> unsent = Channel.CreateUnbounded<PendingBatch>();
    private readonly CancellationTokenSource stopped = new();
    private readonly CardioMeshClient client;
    private readonly SemaphoreSlim window;
    private readonly Task pumping;
    private volatile Exception? failure;

    internal IngestSession(
        CardioMeshClient client, IngestService.IngestServiceClient ingest, Patience patience, int capacity)
    {
        this.client = client;
        window = new SemaphoreSlim(capacity);
        pumping = PumpAsync(new BatchPump(ingest, patience, unsent.Reader, window));
    }

    /// <summary>A writer that continues after the source's last stored batch. Choose it for a live device.</summary>
    /// <param name="recording">The name of a recording that exists.</param>
    /// <param name="source">The id of the device, such as <c>cart</c>.</param>
    public async Task<SourceWriter> ResumeAsync(
        string recording, string source, CancellationToken cancellationToken = default)
    {
        var stored = await LastStoredAsync(recording, source, cancellationToken).ConfigureAwait(false);
        return new SourceWriter(this, recording, source, stored, nextSequence: stored + 1);
    }

    /// <summary>
    /// A writer that starts again at batch 1. Choose it for data that can be cut the same way twice, such as a file:
    /// the server checks the batches that it has against those written, and nothing new is sent until they all match.
    /// </summary>
    /// <inheritdoc cref="ResumeAsync" path="/param"/>
    public async Task<SourceWriter> ReplayAsync(
        string recording, string source, CancellationToken cancellationToken = default)
    {
        var stored = await LastStoredAsync(recording, source, cancellationToken).ConfigureAwait(false);
        return new SourceWriter(this, recording, source, stored, nextSequence: 1);
    }

    /// <summary>
    /// Ends the stream without waiting out an outage. Only <see cref="SourceWriter.FlushAsync"/> says that all is
    /// stored.
    /// </summary>
    public async ValueTask DisposeAsync()
    {
        unsent.Writer.TryComplete();
        await pumping.WaitAsync(ClosingGrace).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await stopped.CancelAsync().ConfigureAwait(false);
        await pumping.ConfigureAwait(false);
    }

    /// <summary>Waits for room in the window, then queues the batch.</summary>
    internal async Task<PendingBatch> SendAsync(
        string recording, Batch batch, Action<Batch, IngestResponse> onAnswer, CancellationToken cancellationToken)
    {
        await window.WaitAsync(cancellationToken).ConfigureAwait(false);
        var pending = new PendingBatch(recording, batch, onAnswer);
        if (!unsent.Writer.TryWrite(pending))
        {
            // Passes the turn on, so that every writer that waits for room learns of the end.
            window.Release();
            Reject(pending);
        }

        return pending;
    }

    [DoesNotReturn]
    private void Reject(PendingBatch pending)
    {
        var cause = failure ?? new ObjectDisposedException(nameof(IngestSession));
        pending.Abandon(cause);
        ExceptionDispatchInfo.Throw(cause);
    }

    private async Task PumpAsync(BatchPump pump)
    {
        try
        {
            await pump.RunAsync(stopped.Token).ConfigureAwait(false);
        }
        catch (Exception cause)
        {
            failure = stopped.IsCancellationRequested ? new ObjectDisposedException(nameof(IngestSession)) : cause;
            unsent.Writer.TryComplete();
            pump.Abandon(failure);
            window.Release();
        }
    }

    private async Task<long> LastStoredAsync(string recording, string source, CancellationToken cancellationToken)
    {
        var current = await client.GetRecordingAsync(recording, cancellationToken).ConfigureAwait(false);
        return current.Sources.FirstOrDefault(candidate => candidate.Id == source)?.LastSequence ?? 0;
    }
}
