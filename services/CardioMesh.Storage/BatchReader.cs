using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Core.Scheduling;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>Reads a source's batches, whether they have been packed yet or not, and also while they are.</summary>
public sealed class BatchReader(Sql sql, RecentBatches recent)
{
    // Small enough to bound memory when every batch is at the size limit.
    internal const int FewestPerRead = 32;

    private const int MostPerRead = 512;
    private const int ShortBytes = 4096;

    private static readonly string WithLoose = LooseBatches.With("@id", "@source", "@from", "@to");
    private static readonly string Few =
        $"{LooseBatches.With("$1", "$2", "$3", "$4")} SELECT body FROM loose ORDER BY sequence";

    private readonly Coalescer<Statement, List<byte[]>> few =
        sql.Coalesce(TimeSpan.FromMilliseconds(1), row => (byte[])row[0]);

    /// <param name="channels">Null for all.</param>
    internal async IAsyncEnumerable<Batch> ReadAsync(
        StoredRecording recording,
        string source,
        long first,
        long last,
        IReadOnlySet<string>? channels,
        [EnumeratorCancellation] CancellationToken token)
    {
        var (id, chunks) = (recording.Id, new ChunkTable(recording, source));

        // Only a live rule's source has gaps, where it was replayed.
        var mayHaveGaps = LiveProgress.IsDerived(source);
        for (var from = first; from <= last;)
        {
            token.ThrowIfCancellationRequested();

            // Batches only ever move into chunks, so looking in this order misses none.
            var batches = (await ReadLooseAsync(id, source, from, last)).ConvertAll(Batch.Parser.ParseFrom);
            if (batches is not [{ Sequence: var found }, ..] || found != from)
            {
                var packed = await sql.ReadAsync(connection => chunks.ReadAsync(connection, from, channels));
                batches = packed.Count > 0 ? packed : batches;
            }

            var resumed = batches is [var next, ..] ? next.Sequence : last + 1;
            if (resumed > from && !mayHaveGaps)
            {
                throw await sql.ScalarAsync<int>("SELECT COUNT(*) FROM recordings WHERE id = @id", new { id }) == 0
                    ? RefusalException.NotFound(recording.Recording.Name)
                    : chunks.Damaged(from, resumed - 1, "it is missing");
            }

            var (start, end) = (from, batches is [.., var latest] ? latest.Sequence : last);
            foreach (var batch in batches.Where(batch => batch.Sequence >= start && batch.Sequence <= last))
            {
                yield return channels is null ? batch : batch.KeepChannels(channels.Contains);
            }

            from = end + 1;
        }
    }

    /// <summary>The next few of those that are not packed, however long the gap before them, as stored.</summary>
    internal async ValueTask<List<byte[]>> ReadLooseAsync(long id, string source, long from, long last)
    {
        if (recent.Read(id, source, from, Math.Min(last, from + MostPerRead - 1)) is [_, ..] known)
        {
            return known;
        }

        var stored = await ReadRunAsync(id, source, from, last);
        return stored.Count == 0 && LiveProgress.IsDerived(source)
            ? await sql.QueryAsync<byte[]>(
                $"{WithLoose} SELECT body FROM loose ORDER BY sequence LIMIT 1", new { id, source, from, to = last })
            : stored;
    }

    /// <summary>A query costs more than many short batches do, so those are read in long runs.</summary>
    private async Task<List<byte[]>> ReadRunAsync(long id, string source, long from, long last)
    {
        if (last - from >= FewestPerRead)
        {
            var bodies = await sql.QueryAsync<byte[]?>(
                $"{WithLoose} SELECT CASE WHEN LENGTH(body) <= {ShortBytes} THEN body END FROM loose ORDER BY sequence",
                new { id, source, from, to = Math.Min(last, from + MostPerRead - 1) });
            var run = bodies.TakeWhile(body => body is not null).OfType<byte[]>().ToList();
            if (run.Count >= Math.Min(bodies.Count, FewestPerRead))
            {
                return run;
            }
        }

        return await few.AskAsync(new(Few, id, source, from, Math.Min(last, from + FewestPerRead - 1)));
    }
}
