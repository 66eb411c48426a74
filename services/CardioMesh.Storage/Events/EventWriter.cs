using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Events;

/// <summary>
/// Gives each study's events their positions. That takes a lock, held until the commit, so that positions become
/// visible in order and no watcher skips one. Live output is too frequent for that: it is committed without a position,
/// and all that has gathered is placed together a moment later.
/// </summary>
public sealed class EventWriter(Sql sql)
{
    internal const string ResultKind = "result";

    private const string ChangeKind = "change";

    private static readonly TimeSpan Gathering = TimeSpan.FromMilliseconds(100);

    private TaskCompletionSource placed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int isPlacingSoon;

    /// <summary>Completes when this server next places an event.</summary>
    internal Task NextPlaced => Volatile.Read(ref placed).Task;

    /// <summary>Places the live output of every server, also of one that died before it could.</summary>
    public async Task PlaceAsync()
    {
        if (await sql.ScalarAsync<long>("SELECT MIN(id) FROM unplaced_events", null) > 0)
        {
            await sql.WriteAsync(PlaceAsync);
            WakeWatchers();
        }
    }

    internal static Statement Announcing(long recordingId, string recording, Batch derived) => new(
        "INSERT INTO unplaced_events (study, recording_id, source, sequence) VALUES ($1, $2, $3, $4)",
        $"{ResourceName.ParseRecording(recording).Study}",
        recordingId,
        derived.Source,
        derived.Sequence);

    internal void PlaceSoon()
    {
        if (Interlocked.Exchange(ref isPlacingSoon, 1) == 0)
        {
            // If this fails, the store has logged why, and the next sweep places them.
            using var noFlow = ExecutionContext.SuppressFlow();
            _ = Task.Run(async () =>
            {
                await Task.Delay(Gathering);
                Volatile.Write(ref isPlacingSoon, 0);
                await PlaceAsync();
            });
        }
    }

    internal void WakeWatchers() =>
        Interlocked.Exchange(ref placed, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    internal Task AddResultAsync(DbConnection connection, ResourceName recording, Result result) =>
        AddAsync(connection, recording, ResultKind, position =>
        {
            result.Name = $"{new ResultName(recording, position)}";
            return new WatchResponse { Result = result };
        });

    /// <summary>A replay, or a result's new state.</summary>
    internal Task AddAsync(DbConnection connection, ResourceName recording, WatchResponse added) =>
        AddAsync(connection, recording, ChangeKind, _ => added);

    /// <returns>The last of the positions taken.</returns>
    private static Task<long> TakePositionsAsync(DbConnection connection, string study, int count) =>
        connection.ExecuteScalarAsync<long>(
            "UPDATE studies SET last_event = last_event + @count WHERE name = @study RETURNING last_event",
            new { study, count });

    private async Task<bool> PlaceAsync(DbConnection connection)
    {
        await sql.LockEventsAsync(connection);
        var unplaced = await connection.QueryAsync<(long Id, string Study, long Of, string Source, long Sequence)>(
            "DELETE FROM unplaced_events RETURNING id, study, recording_id, source, sequence");
        foreach (var study in unplaced.OrderBy(row => row.Id).GroupBy(row => row.Study))
        {
            var first = await TakePositionsAsync(connection, study.Key, study.Count()) - study.Count() + 1;
            const string Insert = "INSERT INTO derived_events VALUES ($1, $2, $3, $4, $5)";
            var inserts = study.Select(
                (row, i) => new Statement(Insert, row.Study, first + i, row.Of, row.Source, row.Sequence));
            await sql.RunEachAsync(connection, [.. inserts]);
        }

        return true;
    }

    private async Task AddAsync(
        DbConnection connection, ResourceName recording, string kind, Func<long, WatchResponse> eventAt)
    {
        // First, so that a result or a replay comes after the output that it speaks of.
        await PlaceAsync(connection);
        var study = recording.Study.ToString();
        var position = await TakePositionsAsync(connection, study, 1);
        var added = eventAt(position);
        added.Recording = recording.ToString();
        await connection.ExecuteAsync(
            """
            INSERT INTO events (study, position, subject, recording, kind, body)
            VALUES (@study, @position, @subject, @recording, @kind, @body)
            """,
            new
            {
                study,
                position,
                subject = recording.Subject?.ToString(),
                recording = added.Recording,
                kind,
                body = added.ToByteArray(),
            });
    }
}
