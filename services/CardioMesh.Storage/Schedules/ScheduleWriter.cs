using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Results;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Schedules;

/// <summary>Makes analyses due, in the transaction of the change that calls for them.</summary>
public sealed class ScheduleWriter(ResultStore results, TimeProvider clock)
{
    /// <summary>A redo waits until nothing has changed for this long, so that a burst of changes causes one.</summary>
    private static readonly TimeSpan Lull = TimeSpan.FromSeconds(2);

    /// <param name="traceparent">The trace that the analyses will join.</param>
    internal async Task WriteAsync(
        DbConnection connection, long recordingId, string recording, Schedule schedule, string? traceparent)
    {
        foreach (var (rule, from, _) in schedule.Outdated)
        {
            await OutdateAsync(
                connection,
                "recording = @recording AND rule = @rule AND reads_until >= @from",
                new { recording, rule, from },
                traceparent);
        }

        if (schedule.Occasions is { } occasions)
        {
            await KeepOnlyAsync(connection, recordingId, recording, occasions, traceparent);
        }

        foreach (var change in schedule.Outdated)
        {
            await PartSummaries.DropAsync(connection, recordingId, change);
        }
    }

    /// <summary>Makes due again the firings that read any of these attributes of a subject.</summary>
    internal Task OutdateAsync(
        DbConnection connection, ResourceName subject, SubjectTraits traits, string? traceparent) =>
        OutdateAsync(
            connection,
            "recording > @first AND recording < @end AND (traits & @traits) <> 0",
            new { first = $"{subject}/", end = $"{subject}0", traits = (int)traits },
            traceparent);

    /// <returns>Whether any firing met the condition.</returns>
    internal async Task<bool> OutdateAsync(
        DbConnection connection, string condition, object values, string? traceparent)
    {
        var parameters = new DynamicParameters(values);
        parameters.AddDynamicParams(new { traceparent, later = (clock.GetUtcNow() + Lull).ToUnixTimeMilliseconds() });
        return await connection.ExecuteAsync(
            $"""
            UPDATE due_analyses SET done = {Done.No}, redo = 1, faults = 0, firings = firings + 1,
                traceparent = @traceparent, not_before = CASE live WHEN 1 THEN 0 ELSE @later END
            WHERE {condition};
            UPDATE results SET state = {ResultState.OutOfDate:D}
            WHERE state = {ResultState.Current:D}
                AND (recording_id, occasion) IN (SELECT recording_id, occasion FROM due_analyses WHERE {condition})
            """,
            parameters) > 0;
    }

    private static object RowOf(Occasion occasion, long recordingId, string recording, string? traceparent) => new
    {
        recordingId,
        recording,
        traceparent,
        subject = $"{ResourceName.ParseRecording(recording).Subject}",
        key = Occasion.KeyOf(occasion.Order),
        rule = occasion.Order.Rule.Id,
        live = occasion.Order.Rule.Trigger == Trigger.Live ? 1 : 0,
        until = Occasion.ReadsUntil(occasion.Order),
        traits = (int)occasion.Traits,
        body = occasion.Order.ToByteArray(),
    };

    private async Task KeepOnlyAsync(
        DbConnection connection,
        long recordingId,
        string recording,
        IReadOnlyList<Occasion> occasions,
        string? traceparent)
    {
        const string OfFiring = "recording = @recording AND occasion = @key";
        var rows = await connection.QueryAsync<(string Key, byte[] Body)>(
            "SELECT occasion, body FROM due_analyses WHERE recording = @recording", new { recording });
        var unwanted = rows.ToDictionary(row => row.Key, row => row.Body);
        var changed = new List<string>();
        foreach (var occasion in occasions)
        {
            if (!unwanted.Remove(Occasion.KeyOf(occasion.Order), out var known))
            {
                await connection.ExecuteAsync(
                    """
                    INSERT INTO due_analyses
                        (recording_id, recording, subject, occasion, rule, live, reads_until, traits, traceparent, body)
                    VALUES (
                        @recordingId, @recording, @subject, @key, @rule, @live, @until, @traits, @traceparent, @body)
                    """,
                    RowOf(occasion, recordingId, recording, traceparent));
            }
            else if (!occasion.Order.IsSameAs(Result.Parser.ParseFrom(known)))
            {
                await connection.ExecuteAsync(
                    $"UPDATE due_analyses SET reads_until = @until, traits = @traits, body = @body WHERE {OfFiring}",
                    RowOf(occasion, recordingId, recording, traceparent));
                changed.Add(Occasion.KeyOf(occasion.Order));
                await OutdateAsync(connection, OfFiring, new { recording, key = changed[^1] }, traceparent);
            }
        }

        foreach (var key in unwanted.Keys)
        {
            await connection.ExecuteAsync($"DELETE FROM due_analyses WHERE {OfFiring}", new { recording, key });
            await results.WithdrawAsync(connection, new(recordingId, ResourceName.ParseRecording(recording), key));
        }

        foreach (var key in changed.Concat(unwanted.Keys))
        {
            await PartSummaries.DropAsync(connection, recordingId, key);
        }
    }
}

/// <summary>The values of the column <c>done</c>, as they stand in a statement.</summary>
internal static class Done
{
    public const string No = "0", Yes = "1", Resting = "2";
}
