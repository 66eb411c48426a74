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

    private readonly Channel<PendingWrite> queue = Channel.CreateBounded<PendingWrite>(
        new BoundedChannelOptions(4 * MaxGroup) { SingleReader = true, AllowSynchronousContinuations = true });

    private readonly Database database;
    private readonly StoreInstruments instruments;
    private readonly Task committing;

    public GroupCommitter(Database database, StoreInstruments instruments)
    {
        this.database = database;
        this.instruments = instruments;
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
    public Task CommitAsync(RecordingWrite? recording, Func<DbConnection, Task>? statements)
    {
        var pending = new PendingWrite(recording, statements);
        return queue.Writer.TryWrite(pending) ? pending.Task : WaitForRoomAsync();

        async Task WaitForRoomAsync()
        {
            await queue.Writer.WriteAsync(pending);
            await pending.Task;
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
            var bytes = 0;
            while (group.Count < MaxGroup && bytes < MaxGroupBytes && queue.Reader.TryRead(out var write))
            {
                group.Add(write);
                bytes += write.Recording?.Batch?.Length ?? 0;
            }

            try
            {
                CommitGroup(group);
                group.ForEach(write => write.SetResult());
            }
            catch (Exception failure)
            {
                group.ForEach(write => write.SetException(failure));
            }

            group.Clear();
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
                database.RunEach(connection, alongside);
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
        : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public RecordingWrite? Recording => recording;

        public Func<DbConnection, Task>? Statements => statements;
    }
}
