using System.Collections.Concurrent;
using System.Threading.Channels;
using CardioMesh.Client.Retries;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Client.Ingest;

/// <summary>Carries batches over one gRPC stream after another, until each has its answer.</summary>
/// <param name="window">Released once for each batch that is answered.</param>
internal sealed class BatchPump(
    IngestService.IngestServiceClient ingest,
    Patience patience,
    ChannelReader<PendingBatch> unsent,
    SemaphoreSlim window)
{
    // Oldest first, which is the order of the answers. A new stream starts by sending these again.
    private readonly ConcurrentQueue<PendingBatch> unanswered = new();

    /// <summary>Ends once the channel is complete and all is answered, or fails with what made it give up.</summary>
    public async Task RunAsync(CancellationToken cancellationToken)
    {
        var backoff = new Backoff(patience);
        while (!unanswered.IsEmpty || await unsent.WaitToReadAsync(cancellationToken).ConfigureAwait(false))
        {
            try
            {
                await ExchangeAsync(backoff, cancellationToken).ConfigureAwait(false);
            }
            catch (RpcException failure)
            {
                await backoff.PauseOrThrowAsync(failure, cancellationToken).ConfigureAwait(false);
            }
        }
    }

    /// <summary>Fails every batch that is left. Call it after the run has ended and the channel is complete.</summary>
    public void Abandon(Exception cause)
    {
        while (unanswered.TryDequeue(out var batch) || unsent.TryRead(out batch))
        {
            batch.Abandon(cause);
        }
    }

    private async Task ExchangeAsync(Backoff backoff, CancellationToken cancellationToken)
    {
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        using var call = ingest.Ingest(cancellationToken: ended.Token);
        var sent = Channel.CreateUnbounded<PendingBatch>(new() { SingleReader = true, SingleWriter = true });
        var sending = SendAsync(call.RequestStream, [.. unanswered], sent.Writer, ended.Token);
        try
        {
            await foreach (var batch in sent.Reader.ReadAllAsync(ended.Token).ConfigureAwait(false))
            {
                var response = await call.ResponseStream.NextAsync(patience.ForAnswer, ended.Token)
                    .ConfigureAwait(false)
                    ?? throw StreamReading.EndedEarly();
                backoff.Succeeded();
                unanswered.TryDequeue(out _);
                batch.Answer(response);
                window.Release();
            }

            // The sender has finished or failed, and the end of the stream tells which.
            await call.ResponseStream.NextAsync(patience.ForAnswer, ended.Token).ConfigureAwait(false);
        }
        finally
        {
            // A failed write says nothing new: the reads above give the call's status.
            await ended.CancelAsync().ConfigureAwait(false);
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private async Task SendAsync(
        IClientStreamWriter<IngestRequest> stream,
        PendingBatch[] again,
        ChannelWriter<PendingBatch> sent,
        CancellationToken cancellationToken)
    {
        try
        {
            foreach (var batch in again)
            {
                sent.TryWrite(batch);
                await stream.WriteAsync(batch.Request, CancellationToken.None).ConfigureAwait(false);
            }

            await foreach (var batch in unsent.ReadAllAsync(cancellationToken).ConfigureAwait(false))
            {
                unanswered.Enqueue(batch);
                sent.TryWrite(batch);
                await stream.WriteAsync(batch.Request, CancellationToken.None).ConfigureAwait(false);
            }

            await stream.CompleteAsync().ConfigureAwait(false);
        }
        finally
        {
            sent.Complete();
        }
    }
}
