using System.Collections.Concurrent;
using CardioMesh.V1;

namespace CardioMesh.Client;

/// <summary>
/// Numbers and sends the batches of one source of one recording. Await each call before the next. A refusal ends the
/// writer; <see cref="IngestSession.ResumeAsync"/> gives a new one that continues after what was stored.
/// </summary>
public sealed class SourceWriter
{
    private const int MaxWarnings = 100;

    private readonly ConcurrentQueue<(Batch Batch, Refusal Refusal)> refused = new();
    private readonly ConcurrentQueue<string> warnings = new();
    private readonly IngestSession session;
    private readonly long storedAtStart;
    private long lastStored;
    private Task lastAnswer = Task.CompletedTask;

    internal SourceWriter(IngestSession session, string recording, string source, long stored, long nextSequence)
    {
        this.session = session;
        storedAtStart = lastStored = stored;
        Recording = recording;
        Source = source;
        NextSequence = nextSequence;
    }

    /// <summary>The recording's name.</summary>
    public string Recording { get; }

    /// <summary>The source's id.</summary>
    public string Source { get; }

    /// <summary>The number that the next batch gets.</summary>
    public long NextSequence { get; private set; }

    /// <summary>The number up to which the source's batches are known to be durable; 0 before the first.</summary>
    public long LastStoredSequence => Volatile.Read(ref lastStored);

    /// <summary>What the server found odd about stored batches, such as a clock jump. The first 100 are kept.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings];

    /// <summary>
    /// Queues a copy of the batch under this source and the next number. It waits only while the stream's window is
    /// full, so the batch is not yet durable when it returns.
    /// </summary>
    /// <exception cref="BatchRefusedException">An earlier batch was refused. This one was not sent.</exception>
    /// <exception cref="Grpc.Core.RpcException">The server stayed away too long, or turned the stream down.</exception>
    public async Task WriteAsync(Batch batch, CancellationToken cancellationToken = default)
    {
        // A replay of other data must fail before its first new batch, which the server would append to the old ones.
        if (!refused.IsEmpty || NextSequence == storedAtStart + 1)
        {
            await FlushAsync(cancellationToken).ConfigureAwait(false);
        }

        var numbered = new Batch(batch) { Source = Source, Sequence = NextSequence };
        var pending = await session.SendAsync(Recording, numbered, OnAnswer, cancellationToken).ConfigureAwait(false);
        lastAnswer = pending.Answered;
        NextSequence++;
    }

    /// <summary>Waits until every batch written so far is durable.</summary>
    /// <exception cref="BatchRefusedException">A batch was refused.</exception>
    /// <exception cref="Grpc.Core.RpcException">The server stayed away too long, or turned the stream down.</exception>
    public async Task FlushAsync(CancellationToken cancellationToken = default)
    {
        await lastAnswer.WaitAsync(cancellationToken).ConfigureAwait(false);
        if (refused.TryPeek(out var first))
        {
            throw new BatchRefusedException(first.Refusal, [.. refused.Select(item => item.Batch)], LastStoredSequence);
        }
    }

    private void OnAnswer(Batch batch, IngestResponse response)
    {
        if (response.Refusal is { } refusal)
        {
            refused.Enqueue((batch, refusal));
            return;
        }

        Volatile.Write(ref lastStored, Math.Max(lastStored, batch.Sequence));
        foreach (var warning in response.Warnings.TakeWhile(_ => warnings.Count < MaxWarnings))
        {
            warnings.Enqueue(warning);
        }
    }
}
