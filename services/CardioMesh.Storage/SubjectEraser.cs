using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using Dapper;

namespace CardioMesh.Storage;

/// <summary>Removes everything stored of a subject, and leaves only the fact that the name was erased.</summary>
public sealed class SubjectEraser(Sql sql, AuditLog audit)
{
    internal static readonly string[] TablesByRecordingId =
    [
        "format_1_batches", "batches", "landing_chains", "chunks", "outlines", "live_progress", "live_checkpoints",
        "results", "unplaced_events", "derived_events", "part_summaries",
    ];

    public async Task EraseAsync(ResourceName name, string caller)
    {
        var subject = name.ToString();
        var known = await sql.WriteAsync(async connection =>
        {
            if (await connection.ExecuteAsync("DELETE FROM subjects WHERE name = @subject", new { subject }) > 0)
            {
                await connection.ExecuteAsync("INSERT INTO erased_subjects VALUES (@subject)", new { subject });
                await audit.AddAsync(connection, caller, "erase-subject", subject);
            }

            await DeleteDataAsync(connection, subject);
            return await connection.ExecuteScalarAsync<int>(
                "SELECT COUNT(*) FROM erased_subjects WHERE name = @subject", new { subject }) > 0;
        });
        if (!known)
        {
            throw RefusalException.NotFound(subject);
        }

        // Once more, for a recording that another server created while that transaction was open.
        await sql.WriteAsync(connection => DeleteDataAsync(connection, subject));
        await sql.PurgeDeletedAsync();
    }

    private static async Task<int> DeleteDataAsync(DbConnection connection, string subject)
    {
        // The recordings and due analyses go first: that waits for their writers, and makes every later one lose.
        var ids = await connection.QueryAsync<long>(
            "DELETE FROM recordings WHERE name > @first AND name < @end RETURNING id",
            new { first = $"{subject}/", end = $"{subject}0" });
        await connection.ExecuteAsync(
            "DELETE FROM due_analyses WHERE recording > @first AND recording < @end",
            new { first = $"{subject}/", end = $"{subject}0" });
        if (ids.Any())
        {
            // In one pass, because the log has no index. It may also still hold batches that have been packed.
            await connection.ExecuteAsync($"DELETE FROM landings WHERE recording_id IN ({string.Join(", ", ids)})");
        }

        foreach (var table in TablesByRecordingId)
        {
            await connection.ExecuteAsync(
                $"DELETE FROM {table} WHERE recording_id = @id", ids.Select(id => new { id }));
        }

        // A recording that was moved here left events under another subject, and one that was moved away left some
        // here.
        await connection.ExecuteAsync(
            """
            DELETE FROM events WHERE (study, position) IN (
                SELECT study, position FROM moved_events WHERE recording_id = @id);
            DELETE FROM moved_events WHERE recording_id = @id
            """,
            ids.Select(id => new { id }));
        return await connection.ExecuteAsync(
            """
            DELETE FROM results WHERE (study, position) IN (
                SELECT study, position FROM events WHERE subject = @subject);
            DELETE FROM events WHERE subject = @subject;
            DELETE FROM corrections WHERE subject = @subject
            """,
            new { subject });
    }
}
