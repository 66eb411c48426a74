using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Scheduling;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>A live rule that is due, and all that its next step starts from, as of one commit.</summary>
public sealed record LiveWork(
    DueAnalysis Due, StoredRecording Stored, SubjectAttributes? Subject, LiveProgress Progress)
{
    /// <summary>Whether another of the recording's live rules is due too.</summary>
    public bool HasOthers { get; init; }
}

/// <summary>Due live rules. There may be thousands a second, so they are read and written in groups.</summary>
public sealed class LiveWorkStore(Sql sql, TimeProvider clock)
{
    private const string Next = $"""
        SELECT due.id, occasion, due.body, firings, traits, traceparent, faults, redo,
            recordings.id, revision, recordings.body, site, withdrawn, subjects.body,
            step, finished, progress.body, state, position
        FROM due_analyses AS due
        JOIN recordings ON recordings.id = due.recording_id
        JOIN subjects ON subjects.name = due.subject
        LEFT JOIN live_progress AS progress ON progress.recording_id = due.recording_id AND source = occasion
        WHERE due.subject = $1 AND recording = $2 AND done = {Done.No} AND live = 1 AND not_before <= $3
        ORDER BY due.id LIMIT 2
        """;

    private const string Wake = $"""
        UPDATE due_analyses SET done = {Done.No}, firings = firings + 1, traceparent = $1
        WHERE recording = $2 AND occasion = $3 AND done <> {Done.Yes}
        """;

    private const string Rest = $"""
        UPDATE due_analyses SET done = {Done.Resting}, faults = 0, running_until = 0
        WHERE id = $1 AND firings = $2 AND done = {Done.No} AND redo = 0
        """;

    // Those that start together stay together through the service and the commit, and each costs less for it.
    private readonly Coalescer<Statement, List<LiveWork>> due = sql.Coalesce(TimeSpan.FromMilliseconds(50), WorkOf);

    /// <summary>The recording's oldest that may be tried now.</summary>
    public async Task<LiveWork?> NextAsync(ResourceName recording)
    {
        var now = clock.GetUtcNow().ToUnixTimeMilliseconds();
        return await due.AskAsync(new(Next, $"{recording.Subject}", $"{recording}", now)) is [var first, ..] all
            ? first with { HasOthers = all.Count > 1 }
            : null;
    }

    internal static Statement Waking(string recording, string rule, string? traceparent) =>
        new(Wake, traceparent, recording, LiveProgress.SourceOf(rule));

    internal static Statement Resting(long id, long firings) => new(Rest, id, firings);

    private static LiveWork WorkOf(DbDataReader row)
    {
        var (order, recording) = (Result.Parser.ParseFrom(Bytes(2)), Recording.Parser.ParseFrom(Bytes(10)));
        var stored = new StoredRecording(row.GetInt64(8), row.GetInt64(9), recording)
        {
            Site = row.GetString(11),
            IsWithdrawn = row.GetInt32(12) != 0,
        };
        var name = ResourceName.ParseRecording(recording.Name);
        var due = new DueAnalysis(row.GetInt64(0), new(stored.Id, name, row.GetString(1)), order, row.GetInt64(3))
        {
            Site = stored.Site,
            Traits = (SubjectTraits)row.GetInt32(4),
            Traceparent = row[5] as string,
            Faults = row.GetInt64(6),
            IsRedo = row.GetInt32(7) != 0,
        };
        var progress = row.IsDBNull(14)
            ? LiveProgress.Start(order.Rule)
            : LiveProgressStore.ProgressOf(
                (row.GetInt64(14), row.GetInt32(15), Bytes(16), Bytes(17), row[18] as byte[]));
        return new(due, stored, Subject.Parser.ParseFrom(Bytes(13)).Attributes, progress);

        byte[] Bytes(int column) => (byte[])row[column];
    }
}
