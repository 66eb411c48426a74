using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Overview;
using CardioMesh.Storage.Schedules;
using Dapper;

namespace CardioMesh.Storage;

/// <summary>Writes what a change holds beside the recording's new revision and its batch.</summary>
public sealed class RecordingChangeWriter(
    ScheduleWriter schedules, CorrectionStore corrections, EventStore events, AuditLog audit)
{
    internal async Task WriteAsync(DbConnection connection, RecordingChange change, string? traceparent)
    {
        var (id, name) = (change.Before.Id, ResourceName.ParseRecording(change.After.Name));
        if (change.After.Name != change.Before.Recording.Name)
        {
            await MoveAsync(connection, change.Before, name);
        }

        await schedules.WriteAsync(connection, id, change.After.Name, change.Schedule, traceparent);
        if (change.Live is not null)
        {
            await WriteLiveAsync(connection, name, change, change.Live);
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
            UPDATE events SET moved_recording_id = @id WHERE recording = @oldName AND moved_recording_id IS NULL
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

    private async Task WriteLiveAsync(
        DbConnection connection, ResourceName name, RecordingChange change, LiveProgress live)
    {
        if (change.IsRewind && await LiveProgressStore.RewindAsync(connection, change.Before.Id, live) is { } replay)
        {
            await events.AddAsync(connection, name, new() { Replay = replay });
        }

        await LiveProgressStore.SaveAsync(connection, change.Before.Id, live);
        if (change.Batch is { } derived)
        {
            await events.AddAsync(connection, name, new() { Derived = derived });
        }
    }
}
