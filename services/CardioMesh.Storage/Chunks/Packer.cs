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
    Sql sql, LooseBatches loose, BatchReader reader, OutlineBuilder outlines, TimeProvider clock)
{
    private const int MaxBatches = 8 * PackingBacklog.BatchesPerChunk;
    private const int MaxBytes = 4 << 20;

    /// <summary>A source that is still sending has no shorter chunk made of it.</summary>
    private const int MinBatches = PackingBacklog.BatchesPerChunk / 4;

    /// <summary>Its latest batches stay as they are, because live steps and repeats are about to read them.</summary>
    private const int Spared = 16;

    private static readonly TimeSpan Idle = TimeSpan.FromHours(1);

    public static bool IsFull(int batches, int samples, int bytes) =>
        batches == MaxBatches || samples >= PackingBacklog.SamplesPerChunk || bytes >= MaxBytes;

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
        if (first == 0)
        {
            return;
        }

        var (run, samples, bytes) = (new List<Batch>(), 0, 0);
        await foreach (var batch in reader.ReadAsync(stored, source, first, last, channels: null, token))
        {
            run.Add(batch);
            (samples, bytes) = (samples + batch.Size(), bytes + batch.CalculateSize());
            var isLast = hasEnded ? batch.Sequence == last : batch.Sequence == last - Spared && run.Count >= MinBatches;
            if (isLast || IsFull(run.Count, samples, bytes))
            {
                if (!await TryReplaceAsync(stored, source, run))
                {
                    return;
                }

                (run, samples, bytes) = ([], 0, 0);
            }
        }
    }

    /// <returns>False if any of the batches has been packed, taken back or erased meanwhile.</returns>
    private Task<bool> TryReplaceAsync(StoredRecording stored, string source, List<Batch> run)
    {
        var range = new { id = stored.Id, source, first = run[0].Sequence, last = run[^1].Sequence };
        var insert = new ChunkTable(stored, source).PrepareInsert(run);
        return sql.WriteAsync(async connection =>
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
    }
}
