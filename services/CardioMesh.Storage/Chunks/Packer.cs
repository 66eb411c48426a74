using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Outlines;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Moves a recording's batches into chunks. Each chunk replaces its batches in one transaction, so the work can stop
/// anywhere, and any number of servers can attempt it.
/// </summary>
internal sealed class Packer(
    Sql sql, LooseBatches loose, RecentBatches recent, BatchReader reader, OutlineBuilder outlines, TimeProvider clock)
{
    /// <summary>A source that is still sending has no shorter chunk made of it.</summary>
    private const int MinBatches = PackingBacklog.BatchesPerChunk / 4;

    /// <summary>A live rule's latest output stays as it is, because watchers are about to read it.</summary>
    private const int SparedOutput = 16;

    private static readonly TimeSpan Idle = TimeSpan.FromHours(1);

    public async Task PackAsync(long recordingId, CancellationToken cancellationToken)
    {
        var rows = await sql.QueryAsync<(long Revision, byte[] Body)>(
            "SELECT revision, body FROM recordings WHERE id = @recordingId", new { recordingId });
        if (rows is not [var (revision, body)])
        {
            return;
        }

        var stored = new StoredRecording(recordingId, revision, Recording.Parser.ParseFrom(body));
        foreach (var source in stored.Recording.Sources)
        {
            var hasEnded = stored.Recording.CloseTime is not null
                || clock.GetUtcNow() - source.LastBatchTime?.ToDateTimeOffset() > Idle;
            await PackAsync(stored, source.Id, hasEnded, cancellationToken);
            await outlines.CatchUpAsync(stored, source, cancellationToken);
        }
    }

    private async Task PackAsync(StoredRecording stored, string source, bool hasEnded, CancellationToken token)
    {
        var (first, last) = await loose.RangeAsync(stored.Id, source);
        var isDerived = LiveProgress.IsDerived(source);
        last -= isDerived && !hasEnded ? SparedOutput : 0;
        var run = new ChunkBuilder();
        var next = first;
        while (next > 0 && next <= last
            && await reader.ReadLooseAsync(stored.Id, source, next, last) is [_, ..] batches)
        {
            token.ThrowIfCancellationRequested();
            foreach (var batch in batches)
            {
                run.Add(batch);

                // A gap in what was measured means that another server is packing it.
                var hasGap = run.Last != next && !isDerived;
                if (hasGap || (run.IsFull && !await TryReplaceAsync(stored, source, run.Build())))
                {
                    return;
                }

                (next, run) = (run.Last + 1, run.IsFull ? new() : run);
            }
        }

        if (run.Count >= (hasEnded ? 1 : MinBatches))
        {
            await TryReplaceAsync(stored, source, run.Build());
        }
    }

    /// <returns>False if any of the batches has been packed, taken back or erased meanwhile.</returns>
    private async Task<bool> TryReplaceAsync(StoredRecording stored, string source, Chunk chunk)
    {
        var range = new { id = stored.Id, source, first = chunk.Run.First, last = chunk.Run.Last };
        var insert = new ChunkTable(stored, source).PrepareInsert(chunk);
        var isReplaced = await sql.WriteAsideAsync(async connection =>
        {
            await sql.LockRecordingAsync(connection, stored.Id);
            if (!await LooseBatches.TryRemoveAsync(connection, stored.Id, source, range.first, range.last))
            {
                return false;
            }

            await insert(connection);
            if (range.first == 1)
            {
                // Any are of format 1, which left them uncompressed. They are built again.
                await connection.ExecuteAsync(
                    "DELETE FROM outlines WHERE recording_id = @id AND source = @source", range);
            }

            return true;
        });
        recent.ForgetBefore(stored.Id, source, range.last);
        return isReplaced;
    }
}
