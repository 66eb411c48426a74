using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Overview;
using CardioMesh.Storage.Schedules;
using Dapper;

namespace CardioMesh.Storage;

/// <summary>Writes what a change holds beside the recording's new revision and its batch.</summary>
public sealed class RecordingChangeWriter(
    ScheduleWriter schedules, CorrectionStore corrections, EventWriter events, AuditLog audit)
{
    private static readonly Statement[] None = [];

    /// <summary>What a routine change needs, which a whole commit group can run at once.</summary>
    internal static IReadOnlyList<Statement> RoutineStatementsOf(RecordingChange change, string? traceparent)
    {
        if (change is { Live: null, Schedule.Woken.Count: 0 })
        {
            return [];
        }

        var (id, name) = (change.Before.Id, change.After.Name);
        return
        [
            .. change.Live is { } live ? LiveProgressStore.Saving(id, live) : [],
            .. change is { Live: not null, Batch: { } derived } ? [EventWriter.Announcing(id, name, derived)] : None,
            .. change.Rests is var (due, firings) ? [LiveWorkStore.Resting(due, firings)] : None,
            .. change.Schedule.Woken.Select(rule => LiveWorkStore.Waking(name, rule, traceparent)),
        ];
    }

    /// <summary>Writes the rest. Null for a routine change, which has none.</summary>
    internal Func<DbConnection, Task>? RestOf(RecordingChange change, string? traceparent) =>
        change.IsRoutine ? null : connection => WriteAsync(connection, change, traceparent);

    private async Task WriteAsync(DbConnection connection, RecordingChange change, string? traceparent)
    {
        var (id, name) = (change.Before.Id, ResourceName.ParseRecording(change.After.Name));
        if (change.After.Name != change.Before.Recording.Name)
        {
            await MoveAsync(connection, change.Before, name);
        }

        await schedules.WriteAsync(connection, id, change.After.Name, change.Schedule, traceparent);
        if (change is { IsRewind: true, Live: { } checkpoint }
            && await LiveProgressStore.RewindAsync(connection, change.Before, checkpoint) is { } replay)
        {
            await events.AddAsync(connection, name, new() { Replay = replay });
        }

        if (change.ClosedUnder is { } plan)
        {
            await StudyStore.KeepPlanAsync(connection, plan);
        }

        if (change.Correction is { } correction)
        {
            await corrections.AddAsync(connection, name, id, correction);
        }

        if (change.Act is var (caller, action, detail))
        {
            await audit.AddAsync(connection, caller, action, change.After.Name, detail);
        }
    }

    private static async Task MoveAsync(DbConnection connection, StoredRecording before, ResourceName to)
    {
        var from = ResourceName.ParseRecording(before.Recording.Name);
        await connection.ExecuteAsync(
            """
            UPDATE recordings SET name = @name, subject = @subject WHERE id = @id;
            UPDATE due_analyses SET recording = @name, subject = @subject WHERE recording = @oldName;
            UPDATE corrections SET subject = @subject WHERE subject = @oldSubject AND recording_id = @id;
            INSERT INTO moved_events SELECT study, position, @id FROM events WHERE recording = @oldName
            ON CONFLICT DO NOTHING
            """,
            new
            {
                id = before.Id,
                name = $"{to}",
                subject = $"{to.Subject}",
                oldName = $"{from}",
                oldSubject = $"{from.Subject}",
            });
        await SubjectTallies.MoveAsync(connection, before.Recording, from.Subject!, to.Subject!);
    }
}
