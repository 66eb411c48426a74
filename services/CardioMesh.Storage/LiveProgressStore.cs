using System.Data.Common;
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
    internal static async Task SaveAsync(DbConnection connection, long recordingId, LiveProgress progress)
    {
        var (step, finished, soFar, state, position) = progress;
        var row = new
        {
            id = recordingId,
            source = soFar.Live.Source,
            step,
            finished = finished ? 1 : 0,
            state = state.ToByteArray(),
            body = soFar.ToByteArray(),
            position = position.ToByteArray(),
            number = position.Checkpoint,
            through = position.Through,
        };
        await connection.ExecuteAsync(
            """
            INSERT INTO live_progress VALUES (@id, @source, @step, @finished, @state, @body, @position)
            ON CONFLICT (recording_id, source)
            DO UPDATE SET step = @step, finished = @finished, state = @state, body = @body, position = @position
            """,
            row);
        if (position.Derived is not null)
        {
            // A checkpoint lasts in proportion to the largest power of two in its number. So few are kept, and yet one
            // always lies not much further back than the sample that a replay must start from.
            await connection.ExecuteAsync(
                $"""
                INSERT INTO live_checkpoints VALUES (@id, @source, @number, @through, @state, @body, @position)
                ON CONFLICT DO NOTHING;
                DELETE FROM live_checkpoints WHERE {OfRule} AND number + 4 * (number & -number) <= @number
                """,
                row);
        }
    }

    /// <summary>Deletes what was derived after a checkpoint.</summary>
    /// <returns>What to tell watchers, or null if nothing had been.</returns>
    internal static async Task<Replay?> RewindAsync(DbConnection connection, long recordingId, LiveProgress checkpoint)
    {
        var (source, position) = (checkpoint.SoFar.Live.Source, checkpoint.Position);
        var at =
            new { id = recordingId, source, number = position.Checkpoint, kept = position.Derived?.LastSequence ?? 0 };
        var deleted = await connection.ExecuteAsync($"DELETE FROM batches WHERE {OfRule} AND sequence > @kept", at);
        await connection.ExecuteAsync(
            $"""
            DELETE FROM outlines WHERE {OfRule} AND last_sequence > @kept;
            DELETE FROM live_checkpoints WHERE {OfRule} AND number > @number
            """,
            at);
        return deleted > 0 ? new Replay { Source = source, KeptSequence = at.kept } : null;
    }

    private static LiveProgress ProgressOf(
        (long Step, long Finished, byte[] Body, byte[] State, byte[]? Position) row) =>
        new(
            row.Step,
            row.Finished != 0,
            Result.Parser.ParseFrom(row.Body),
            ByteString.CopyFrom(row.State),
            LivePosition.Parser.ParseFrom(row.Position ?? []));
}
