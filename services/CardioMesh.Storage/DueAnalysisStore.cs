using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>The analyses that are owed. One is added with what made it due, and settled with its result.</summary>
public sealed class DueAnalysisStore(Sql sql, EventStore events, TimeProvider clock)
{
    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>The subject's oldest analysis that may be tried now.</summary>
    public async Task<DueAnalysis?> NextAsync(ResourceName subject)
    {
        var rows = await sql.QueryAsync<(long Id, string Recording, byte[] Body, string? Traceparent, long Faults)>(
            """
            SELECT id, recording, body, traceparent, faults FROM due_analyses
            WHERE done = 0 AND subject = @subject AND not_before <= @now
            ORDER BY id LIMIT 1
            """,
            new { subject = subject.ToString(), now = Now });
        return rows is [var row]
            ? new DueAnalysis(
                row.Id, ResourceName.ParseRecording(row.Recording), Result.Parser.ParseFrom(row.Body), row.Traceparent, row.Faults)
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

            await EventStore.AddResultAsync(connection, due.Recording, result);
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
            await connection.ExecuteAsync(
                """
                INSERT INTO due_analyses (subject, recording, occasion, traceparent, body)
                VALUES (@subject, @recording, @key, @traceparent, @body)
                ON CONFLICT DO NOTHING
                """,
                new { subject, recording, key, traceparent, body = order.ToByteArray() });
        }
    }
}
