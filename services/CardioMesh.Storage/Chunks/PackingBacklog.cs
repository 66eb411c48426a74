using System.Collections.Concurrent;
using System.Threading.Channels;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// The recordings that have something to pack, each at most once. An entry that is lost costs only space, until
/// <see cref="PackingService"/> finds the recording.
/// </summary>
public sealed class PackingBacklog
{
    internal const int BatchesPerChunk = 256;
    internal const int SamplesPerChunk = 65_536;

    private readonly Channel<long> waiting = Channel.CreateUnbounded<long>();
    private readonly ConcurrentDictionary<long, bool> isWaiting = new();

    public int Count => isWaiting.Count;

    /// <summary>Whether the change closes the recording, or brings a source to its next chunk.</summary>
    internal static bool IsDueAfter(RecordingChange change)
    {
        if (change.After.CloseTime is not null)
        {
            return true;
        }

        if (change.Batch is not { } batch || change.After.FindSource(batch.Source) is not { } source)
        {
            return false;
        }

        var samples = 0L;
        for (var i = 0; i < source.Channels.Count; i++)
        {
            samples += source.Channels[i].Count;
        }

        // The id spreads out the turns of recordings that stream in step.
        return (batch.Sequence + change.Before.Id) % BatchesPerChunk == 0
            || (samples >= SamplesPerChunk && samples % SamplesPerChunk < batch.Size());
    }

    internal void Add(long recordingId)
    {
        if (isWaiting.TryAdd(recordingId, true))
        {
            waiting.Writer.TryWrite(recordingId);
        }
    }

    internal IAsyncEnumerable<long> TakeAllAsync(CancellationToken stopping) =>
        waiting.Reader.ReadAllAsync(stopping).Where(id => isWaiting.TryRemove(id, out _));
}
