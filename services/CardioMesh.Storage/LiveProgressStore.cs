using System.Data.Common;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>
/// Live rules' progress, and the checkpoints from which they can be replayed. Both are written only as part of a
/// <see cref="RecordingChange"/>.
/// </summary>
public sealed class LiveProgressStore(Sql sql)
{
    private const string OfRule = "recording_id = @id AND source = @source";

    /// <summary>Step 0 for a rule that has not started.</summary>
    public async Task<LiveProgress> GetAsync(StoredRecording recording, Rule rule)
    {
        var rows = await sql.QueryAsync<(long, long, byte[], byte[], byte[]?)>(
            $"SELECT step, finished, body, state, position FROM live_progress WHERE {OfRule}",
            new { id = recording.Id, source = LiveProgress.SourceOf(rule) });
        return rows is [var row] ? ProgressOf(row) : LiveProgress.Start(rule);
    }

    /// <summary>The latest checkpoint that has read no sample from a time on, or else the start.</summary>
    public async Task<LiveProgress> CheckpointBeforeAsync(StoredRecording recording, Rule rule, double time)
    {
        var rows = await sql.QueryAsync<(long, long, byte[], byte[], byte[]?)>(
            $"""
            SELECT 0, 0, body, state, position FROM live_checkpoints WHERE {OfRule} AND through < @time
            ORDER BY number DESC LIMIT 1
            """,
            new { id = recording.Id, source = LiveProgress.SourceOf(rule), time });
        return rows is [var row] ? ProgressOf(row) : LiveProgress.Start(rule);
    }

    /// <summary>It is also a checkpoint if its position says what had been derived.</summary>
    internal static Statement[] Saving(long id, LiveProgress progress)
    {
        const string Save = """
            INSERT INTO live_progress VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT (recording_id, source)
            DO UPDATE SET step = $3, finished = $4, state = $5, body = $6, position = $7
            """;
        const string Keep = "INSERT INTO live_checkpoints VALUES ($1, $2, $3, $4, $5, $6, $7) ON CONFLICT DO NOTHING";

        // A checkpoint lasts in proportion to the largest power of two in its number. So few are kept, and yet one
        // always lies not much further back than the sample that a replay must start from.
        const string Thin = """
            DELETE FROM live_checkpoints
            WHERE recording_id = $1 AND source = $2 AND number + 4 * (number & -number) <= $3
            """;
        var (step, finished, soFar, state, position) = progress;
        var (source, number) = (soFar.Live.Source, position.Checkpoint);
        object[] contents = [state.ToByteArray(), soFar.ToByteArray(), position.ToByteArray()];
        var save = new Statement(Save, [id, source, step, finished ? 1 : 0, .. contents]);
        return position.Derived is null
            ? [save]
            : [save, new(Keep, [id, source, number, position.Through, .. contents]), new(Thin, id, source, number)];
    }

    /// <summary>Deletes what was derived after a checkpoint.</summary>
    /// <returns>What to tell watchers, or null if nothing had been.</returns>
    internal static async Task<Replay?> RewindAsync(
        DbConnection connection, StoredRecording recording, LiveProgress checkpoint)
    {
        var (source, position) = (checkpoint.SoFar.Live.Source, checkpoint.Position);
        var at =
            new { id = recording.Id, source, number = position.Checkpoint, kept = position.Derived?.LastSequence ?? 0 };
        var deleted = await connection.ExecuteAsync(LooseBatches.Deleting($"{OfRule} AND sequence > @kept"), at);
        var werePacked = await new ChunkTable(recording, source).DeleteAfterAsync(connection, at.kept);
        await connection.ExecuteAsync(
            $"""
            DELETE FROM outlines WHERE {OfRule} AND last_sequence > @kept;
            DELETE FROM live_checkpoints WHERE {OfRule} AND number > @number
            """,
            at);
        return deleted > 0 || werePacked ? new Replay { Source = source, KeptSequence = at.kept } : null;
    }

    internal static LiveProgress ProgressOf(
        (long Step, long Finished, byte[] Body, byte[] State, byte[]? Position) row) =>
        new(
            row.Step,
            row.Finished != 0,
            Result.Parser.ParseFrom(row.Body),
            ByteString.CopyFrom(row.State),
            LivePosition.Parser.ParseFrom(row.Position ?? []));
}
