using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>The analyses that are owed. One is added with what made it due, and settled with its result.</summary>
public sealed class DueAnalysisStore(Sql sql, EventStore events, TimeProvider clock)
{
    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>
    /// The subject's oldest analysis that may be tried now. A recording's live steps come before its other analyses,
    /// which may read what they derive.
    /// </summary>
    public async Task<DueAnalysis?> NextAsync(ResourceName subject)
    {
        var rows =
            await sql.QueryAsync<(long Id, string Recording, byte[] Body, string? Trace, long Faults, long Firings)>(
            """
            SELECT id, recording, body, traceparent, faults, firings FROM due_analyses AS due
            WHERE done = 0 AND subject = @subject AND not_before <= @now
                AND (live = 1 OR NOT EXISTS (
                    SELECT 1 FROM due_analyses
                    WHERE done = 0 AND subject = @subject AND recording = due.recording AND live = 1))
            ORDER BY id LIMIT 1
            """,
            new { subject = subject.ToString(), now = Now });
        return rows is [var (id, recording, body, trace, faults, firings)]
            ? new DueAnalysis(
                id, ResourceName.ParseRecording(recording), Result.Parser.ParseFrom(body), trace, faults, firings)
            : null;
    }

    /// <summary>Subjects with an analysis that may be tried now, the longest waiting first.</summary>
    public async Task<IEnumerable<ResourceName>> WaitingSubjectsAsync(int count)
    {
        var names = await sql.QueryAsync<string>(
            """
            SELECT subject FROM due_analyses WHERE done = 0 AND not_before <= @now
            GROUP BY subject ORDER BY MIN(not_before), MIN(id) LIMIT @count
            """,
            new { now = Now, count });
        return names.Select(name => ResourceName.ParseSubject(name));
    }

    public Task<int> CountAsync() => sql.ScalarAsync<int>("SELECT COUNT(*) FROM due_analyses WHERE done = 0", null);

    public Task<int> CountAsync(ResourceName recording) =>
        sql.ScalarAsync<int>(
            "SELECT COUNT(*) FROM due_analyses WHERE done = 0 AND subject = @subject AND recording = @recording",
            new { subject = recording.Subject?.ToString(), recording = recording.ToString() });

    /// <summary>Records <see cref="DueAnalysis.Faults"/>, and holds the next attempt back.</summary>
    public Task PostponeAsync(DueAnalysis due, TimeSpan delay) =>
        sql.WriteAsync(
            "UPDATE due_analyses SET faults = @faults, not_before = @notBefore WHERE id = @id",
            new { id = due.Id, faults = due.Faults, notBefore = Now + (long)delay.TotalMilliseconds });

    /// <summary>Lets a live rule rest until it fires again, unless it already has.</summary>
    public Task RestAsync(DueAnalysis due) =>
        sql.WriteAsync(
            "DELETE FROM due_analyses WHERE id = @id AND done = 0 AND firings = @firings",
            new { id = due.Id, firings = due.Firings });

    /// <summary>Names and stores the result, unless another attempt has already stored one.</summary>
    public async Task<bool> TrySettleAsync(DueAnalysis due, Result result)
    {
        var settled = await sql.WriteAsync(async connection =>
        {
            if (await connection.ExecuteAsync(
                "UPDATE due_analyses SET done = 1 WHERE id = @id AND done = 0", new { id = due.Id }) == 0)
            {
                return false;
            }

            if (result.Failure is not null)
            {
                await SubjectTallies.CountFailureAsync(connection, due.Recording);
            }

            await events.AddResultAsync(connection, due.Recording, result);
            return true;
        });
        events.WakeWatchers();
        return settled;
    }

    internal static async Task AddAsync(
        DbConnection connection, string recording, IReadOnlyList<Occasion> occasions, string? traceparent)
    {
        foreach (var (key, order) in occasions)
        {
            var subject = ResourceName.ParseRecording(recording).Subject?.ToString();
            var live = order.Rule.Trigger == Trigger.Live ? 1 : 0;
            await connection.ExecuteAsync(
                """
                INSERT INTO due_analyses (subject, recording, occasion, traceparent, live, body)
                VALUES (@subject, @recording, @key, @traceparent, @live, @body)
                ON CONFLICT (recording, occasion) DO UPDATE SET firings = due_analyses.firings + 1
                """,
                new { subject, recording, key, traceparent, live, body = order.ToByteArray() });
        }
    }
}
