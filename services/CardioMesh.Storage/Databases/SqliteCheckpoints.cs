using System.Data.Common;
using Dapper;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// Copies SQLite's log to the file beside the commits, since every sender waits while a commit does that itself. The
/// log starts over only once all of it is copied, which a steady writer never allows, so one commit copies the rest.
/// </summary>
internal sealed class SqliteCheckpoints(Func<Task<DbConnection>> open) : IAsyncDisposable
{
    private const int WritesBetweenCopies = 500;
    private const int MaxPasses = 6;

    // In pages. A long log has less to copy for each batch, which is what counts once the store is behind.
    private const int ShortRest = 300;
    private const int LongLog = 16_000;

    private Task? copying;
    private int writesSinceCopy;

    /// <summary>The length in pages past which the next commit is to copy the log. Not thread-safe.</summary>
    public int LogLimitFor(int writes, bool isBehind)
    {
        if (copying is { IsCompleted: true })
        {
            // If the copy failed, so will the commit, which reports it.
            (copying, writesSinceCopy) = (null, 0);
            return 1;
        }

        writesSinceCopy = Math.Min(writesSinceCopy + writes, WritesBetweenCopies);
        if (writesSinceCopy == WritesBetweenCopies && !isBehind)
        {
            copying ??= Task.Factory.StartNew(
                Copy, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }

        return LongLog;
    }

    public async ValueTask DisposeAsync() =>
        await (copying ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    // Each pass copies what was written during the one before.
    private void Copy()
    {
        using var connection = open().GetAwaiter().GetResult();
        for (var (pass, before) = (0, 0L); pass < MaxPasses; pass++)
        {
            var (_, _, copied) = connection.QuerySingle<(long, long, long)>("PRAGMA wal_checkpoint(PASSIVE)");
            if (copied - before < ShortRest)
            {
                return;
            }

            before = copied;
        }
    }
}
