using System.Data.Common;
using System.Diagnostics;
using System.Threading.Channels;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// Runs the writes that queued up during one commit as the next transaction, so that many subjects share one flush to
/// disk and a lone write waits for nothing. A write completes only after its transaction has committed.
/// It blocks a thread of its own: on the pool, each step of a commit would queue behind the work that the last commit
/// released, and the store would stand idle meanwhile.
/// </summary>
internal sealed class GroupCommitter : IAsyncDisposable
{
    private const int MaxGroup = 1024;
    private const int MaxGroupBytes = 16 << 20;

    // A group of this size shows a steady load, under which most of a commit's cost is that of having one at all.
    private const int BusyGroup = 12;

    private static readonly TimeSpan BusyInterval = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan Lull = TimeSpan.FromMilliseconds(2);

    private readonly Channel<PendingWrite> queue = Channel.CreateBounded<PendingWrite>(
        new BoundedChannelOptions(4 * MaxGroup) { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly Database database;
    private readonly StoreInstruments instruments;
    private readonly Func<Exception, Exception> explain;
    private readonly Task committing;

    /// <param name="explain">Turns the failure of a commit into what its writers are told.</param>
    public GroupCommitter(Database database, StoreInstruments instruments, Func<Exception, Exception> explain)
    {
        (this.database, this.instruments, this.explain) = (database, instruments, explain);
        using (ExecutionContext.SuppressFlow())
        {
            committing = Task.Factory.StartNew(
                CommitUntilDisposed, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
    }

    /// <param name="recording">Written first. If it loses to a newer revision, the statements are not run.</param>
    /// <param name="statements">
    /// They report a lost race by other means than throwing, which fails their whole group.
    /// </param>
    /// <returns>False if the recording lost.</returns>
    public Task<bool> CommitAsync(RecordingWrite? recording, Func<DbConnection, Task>? statements)
    {
        var pending = new PendingWrite(recording, statements);
        return queue.Writer.TryWrite(pending) ? pending.Task : WaitForRoomAsync();

        async Task<bool> WaitForRoomAsync()
        {
            await queue.Writer.WriteAsync(pending);
            return await pending.Task;
        }
    }

    public async ValueTask DisposeAsync()
    {
        queue.Writer.TryComplete();
        await committing;
    }

    private void CommitUntilDisposed()
    {
        var group = new List<PendingWrite>();
        while (queue.Reader.WaitToReadAsync().AsTask().Result)
        {
            var (started, bytes) = (Stopwatch.GetTimestamp(), 0);
            while (group.Count < MaxGroup && bytes < MaxGroupBytes && queue.Reader.TryRead(out var write))
            {
                group.Add(write);
                bytes += write.Recording?.Batch?.Length ?? 0;
            }

            try
            {
                CommitGroup(group);
                group.ForEach(write => write.Complete());
            }
            catch (Exception failure)
            {
                var explained = explain(failure);
                group.ForEach(write => write.SetException(explained));
            }

            if (group.Count >= BusyGroup)
            {
                WaitWhileWritesArrive(started);
            }

            group.Clear();
        }
    }

    /// <summary>A lull ends the wait, because the writers may all be waiting for this commit.</summary>
    private void WaitWhileWritesArrive(long lastCommit)
    {
        for (var seen = -1; queue.Reader.Count > seen && Stopwatch.GetElapsedTime(lastCommit) < BusyInterval;)
        {
            seen = queue.Reader.Count;
            Thread.Sleep(Lull);
        }
    }

    private void CommitGroup(List<PendingWrite> group)
    {
        var started = Stopwatch.GetTimestamp();
        using var connection = database.OpenForCommitsAsync(group.Count).GetAwaiter().GetResult();
        using var transaction = connection.BeginTransaction();
        if (group.Select(write => write.Recording).OfType<RecordingWrite>().ToList() is [_, ..] recordings)
        {
            database.WriteRecordings(connection, recordings);
            if (recordings.Where(write => write.Won).SelectMany(write => write.Alongside).ToList() is [_, ..] alongside)
            {
                database.RunEachAsync(connection, alongside).GetAwaiter().GetResult();
            }
        }

        foreach (var write in group)
        {
            if (write is { Statements: { } statements, Recording: null or { Won: true } })
            {
                statements(connection).GetAwaiter().GetResult();
            }
        }

        database.Commit(transaction);
        instruments.Committed(group.Count, Stopwatch.GetElapsedTime(started));
    }

    private sealed class PendingWrite(RecordingWrite? recording, Func<DbConnection, Task>? statements)
        : TaskCompletionSource<bool>(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public RecordingWrite? Recording => recording;

        public Func<DbConnection, Task>? Statements => statements;

        public void Complete()
        {
            if (recording is { Won: true })
            {
                recording.OnCommitted?.Invoke(recording);
            }

            SetResult(recording?.Won ?? true);
        }
    }
}
