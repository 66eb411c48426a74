using System.Data.Common;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Live rules' progress. It is written only as part of a <see cref="RecordingChange"/>.</summary>
public sealed class LiveProgressStore(Sql sql)
{
    /// <summary>Step 0 for a rule that has not started.</summary>
    public async Task<LiveProgress> GetAsync(StoredRecording recording, Rule rule)
    {
        var source = LiveProgress.SourceOf(rule);
        var rows = await sql.QueryAsync<(long Step, long Finished, byte[] Body, byte[] State)>(
            "SELECT step, finished, body, state FROM live_progress WHERE recording_id = @id AND source = @source",
            new { id = recording.Id, source });
        return rows is [var (step, finished, body, state)]
            ? new LiveProgress(step, finished != 0, Result.Parser.ParseFrom(body), ByteString.CopyFrom(state))
            : new LiveProgress(
                0, false, new Result { Rule = rule, Live = new() { Source = source } }, ByteString.Empty);
    }

    internal static Task SaveAsync(DbConnection connection, long recordingId, LiveProgress progress)
    {
        var (step, finished, soFar, state) = progress;
        return connection.ExecuteAsync(
            """
            INSERT INTO live_progress VALUES (@id, @source, @step, @finished, @state, @body)
            ON CONFLICT (recording_id, source)
            DO UPDATE SET step = @step, finished = @finished, state = @state, body = @body
            """,
            new
            {
                id = recordingId,
                source = soFar.Live.Source,
                step,
                finished = finished ? 1 : 0,
                state = state.ToByteArray(),
                body = soFar.ToByteArray(),
            });
    }
}
