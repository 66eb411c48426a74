using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Overview;

/// <summary>Keeps the few numbers on each subject's row from which a study's overview is summed.</summary>
internal static class SubjectTallies
{
    // A subject that streams has its row written this often, and not for every batch.
    private const int ResolutionSeconds = 10;

    /// <summary>The write that a change needs, or null for the many that need none.</summary>
    public static Func<DbConnection, Task>? UpdateFor(RecordingChange change)
    {
        var (before, after) = (Tally.Of(change.Before.Recording), Tally.Of(change.After));
        if (Rounded(before) == Rounded(after))
        {
            return null;
        }

        var row = new
        {
            name = $"{ResourceName.ParseRecording(change.After.Name).Subject}",
            last = after.LastBatch,
            streaming = after.IsOpen ? after.LastBatch : 0,
            gaps = after.Gaps - before.Gaps,
            jumps = after.Jumps - before.Jumps,
        };
        return connection => connection.ExecuteAsync(
            """
            UPDATE subjects SET last_batch = CASE WHEN last_batch > @last THEN last_batch ELSE @last END,
                last_open_batch = @streaming, gaps = gaps + @gaps, clock_jumps = clock_jumps + @jumps
            WHERE name = @name
            """,
            row);

        // The id spreads out the writes of recordings that stream in step.
        Tally Rounded(Tally tally) =>
            tally with { LastBatch = (tally.LastBatch + change.Before.Id) / ResolutionSeconds };
    }

    public static Task CountFailureAsync(DbConnection connection, ResourceName recording) =>
        connection.ExecuteAsync(
            "UPDATE subjects SET failures = failures + 1 WHERE name = @name", new { name = $"{recording.Subject}" });

    /// <param name="LastBatch">In seconds since 1970, or 0.</param>
    private readonly record struct Tally(bool IsOpen, long LastBatch, long Gaps, long Jumps)
    {
        public static Tally Of(Recording recording)
        {
            var (lastBatch, gaps, jumps) = (0L, 0L, 0L);
            foreach (var source in recording.Sources.Where(source => !LiveProgress.IsDerived(source.Id)))
            {
                lastBatch = Math.Max(lastBatch, source.LastBatchTime?.Seconds ?? 0);
                gaps += ChannelGaps.CountIn(source);
                jumps += source.ClockJumpCount;
            }

            return new(recording.CloseTime is null, lastBatch, gaps, jumps);
        }
    }
}
