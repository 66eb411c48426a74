using System.Data.Common;
using CardioMesh.Storage.Results;
using Dapper;

namespace CardioMesh.Storage.Schedules;

/// <summary>A span of a recording that a cumulative analysis summarises, in seconds, with both ends.</summary>
/// <param name="Method">A hash of all that the summary depends on beside the samples.</param>
public readonly record struct Part(double From, double Until, string Method);

/// <summary>
/// The table of parts' summaries. A change is reported only while some firing has read that far, so a summary lasts no
/// longer than the firing that made it. Writers lock that firing's row first, so none is stored behind a change's back.
/// </summary>
internal static class PartSummaries
{
    public const string OfRule =
        "SELECT reads_from, reads_until, method, body FROM part_summaries WHERE recording_id = @id AND rule = @rule";

    public static Task KeepAsync(DbConnection connection, Firing firing, string rule, Part part, byte[] body) =>
        connection.ExecuteAsync(
            """
            INSERT INTO part_summaries (recording_id, rule, occasion, reads_from, reads_until, method, body)
            VALUES (@RecordingId, @rule, @Key, @From, @Until, @Method, @body)
            ON CONFLICT (recording_id, occasion, reads_from)
            DO UPDATE SET reads_until = @Until, method = @Method, body = @body
            """,
            new { firing.RecordingId, rule, firing.Key, part.From, part.Until, part.Method, body });

    public static Task DropAsync(DbConnection connection, long recordingId, Outdating change) =>
        connection.ExecuteAsync(
            """
            DELETE FROM part_summaries
            WHERE recording_id = @recordingId AND rule = @Rule AND reads_until >= @From AND reads_from <= @To
            """,
            new { recordingId, change.Rule, change.From, change.To });

    /// <summary>Those that one firing made.</summary>
    public static Task DropAsync(DbConnection connection, long recordingId, string key) =>
        connection.ExecuteAsync(
            "DELETE FROM part_summaries WHERE recording_id = @recordingId AND occasion = @key",
            new { recordingId, key });
}
