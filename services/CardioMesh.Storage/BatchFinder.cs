using CardioMesh.V1;
using Microsoft.Extensions.Caching.Memory;

namespace CardioMesh.Storage;

/// <summary>
/// Finds one stored batch. It reads ahead, because a file that is sent again or a watcher that catches up asks for them
/// all in turn, and each would otherwise cost a whole chunk.
/// </summary>
public sealed class BatchFinder(BatchReader reader) : IDisposable
{
    private const int MostAhead = 1024;
    private const int BytesAhead = 1 << 20;

    private static readonly TimeSpan Lifetime = TimeSpan.FromSeconds(10);

    private readonly MemoryCache ahead = new(new MemoryCacheOptions { SizeLimit = 8 * BytesAhead });

    /// <param name="last">It reads no further ahead than this.</param>
    /// <returns>Null for a derived batch that has been taken back.</returns>
    public async Task<Batch?> FindAsync(StoredRecording recording, string source, long sequence, long last)
    {
        var key = (recording.Id, source);
        if (ahead.Get<List<Batch>>(key)?.Find(batch => batch.Sequence == sequence) is { } known)
        {
            return known;
        }

        var (batches, bytes) = (new List<Batch>(), 0);
        last = Math.Min(last, sequence + MostAhead - 1);
        await foreach (var batch in reader.ReadAsync(recording, source, sequence, last, channels: null, default))
        {
            batches.Add(batch);
            if ((bytes += batch.CalculateSize()) >= BytesAhead)
            {
                break;
            }
        }

        ahead.Set(
            key, batches, new MemoryCacheEntryOptions { Size = bytes, AbsoluteExpirationRelativeToNow = Lifetime });
        return batches.Find(batch => batch.Sequence == sequence);
    }

    public void Dispose() => ahead.Dispose();
}
