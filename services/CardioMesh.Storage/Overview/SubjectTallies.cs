using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Overview;

/// <summary>Keeps the few numbers on each subject's row from which a study's overview is summed.</summary>
internal static class SubjectTallies
{
    // A subject that streams has its row written this often, and not for every batch.
    private const int ResolutionSeconds = 10;

    /// <summary>The write that a change needs, or null for the many that need none.</summary>
    public static TallyWrite? UpdateFor(RecordingChange change)
    {
        var (before, after) = (change.TallyBefore, Tally.Of(change.After));
        if (Rounded(before) == Rounded(after))
        {
            return null;
        }

        return new TallyWrite(
            $"{ResourceName.ParseRecording(change.After.Name).Subject}",
            after.LastBatch,
            LastOpenBatch: after.IsOpen ? after.LastBatch : 0,
            NewGaps: after.Gaps - before.Gaps,
            NewJumps: after.Jumps - before.Jumps);

        // The id spreads out the writes of recordings that stream in step.
        Tally Rounded(Tally tally) =>
            tally with { LastBatch = (tally.LastBatch + change.Before.Id) / ResolutionSeconds };
    }

    /// <summary>A failure that has been superseded or withdrawn no longer counts.</summary>
    public static Task CountFailuresAsync(DbConnection connection, ResourceName subject) =>
        connection.ExecuteAsync(
            $"""
            UPDATE subjects SET failures = (
                SELECT COUNT(*) FROM recordings AS owned JOIN results ON recording_id = owned.id
                WHERE owned.name > @first AND owned.name < @end AND failed = 1
                    AND state IN ({ResultState.Current:D}, {ResultState.OutOfDate:D}))
            WHERE name = @name
            """,
            new { name = $"{subject}", first = $"{subject}/", end = $"{subject}0" });

    /// <summary>Passes what a recording adds to the numbers on to its new subject.</summary>
    public static async Task MoveAsync(DbConnection connection, Recording recording, ResourceName from, ResourceName to)
    {
        var tally = Tally.Of(recording);
        foreach (var (subject, sign) in new[] { (from, -1), (to, 1) })
        {
            await connection.ExecuteAsync(
                """
                UPDATE subjects SET gaps = gaps + @gaps, clock_jumps = clock_jumps + @jumps,
                    last_batch = CASE WHEN last_batch < @last THEN @last ELSE last_batch END
                WHERE name = @name
                """,
                new
                {
                    name = $"{subject}",
                    gaps = sign * tally.Gaps,
                    jumps = sign * tally.Jumps,
                    last = tally.LastBatch,
                });
            await CountFailuresAsync(connection, subject);
        }
    }
}
