using System.Data.Common;
using System.Diagnostics;
using System.Threading.Channels;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// Runs the writes that queued up during one commit as the next transaction, so that many subjects share one flush to
/// disk and a lone write waits for nothing. A write completes only after its transaction has committed.
/// </summary>
internal sealed class GroupCommitter : IAsyncDisposable
{
    private const int MaxGroup = 1024;

    private readonly Channel<PendingWrite> queue =
        Channel.CreateBounded<PendingWrite>(new BoundedChannelOptions(4 * MaxGroup) { SingleReader = true });

    private readonly Database database;
    private readonly StoreInstruments instruments;
    private readonly Task committing;

    public GroupCommitter(Database database, StoreInstruments instruments)
    {
        this.database = database;
        this.instruments = instruments;
        using (ExecutionContext.SuppressFlow())
        {
            committing = Task.Run(CommitUntilDisposedAsync);
        }
    }

    /// <param name="write">Reports a lost race through its result. If it throws, its whole group fails.</param>
    public async Task<T> CommitAsync<T>(Func<DbConnection, Task<T>> write)
    {
        T result = default!;
        var pending = new PendingWrite(async connection => result = await write(connection));
        await queue.Writer.WriteAsync(pending);
        await pending.Task;
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        queue.Writer.TryComplete();
        await committing;
    }

    private async Task CommitUntilDisposedAsync()
    {
        var group = new List<PendingWrite>();
        while (await queue.Reader.WaitToReadAsync())
        {
            while (group.Count < MaxGroup && queue.Reader.TryRead(out var write))
            {
                group.Add(write);
            }

            try
            {
                await CommitGroupAsync(group);
                group.ForEach(write => write.SetResult());
            }
            catch (Exception failure)
            {
                group.ForEach(write => write.SetException(failure));
            }

            group.Clear();
        }
    }

    private async Task CommitGroupAsync(List<PendingWrite> group)
    {
        var started = Stopwatch.GetTimestamp();
        await using var connection = await database.OpenAsync();
        await using var transaction = await connection.BeginTransactionAsync();
        foreach (var write in group)
        {
            await write.RunAsync(connection);
        }

        await transaction.CommitAsync();
        instruments.Committed(group.Count, Stopwatch.GetElapsedTime(started));
    }

    private sealed class PendingWrite(Func<DbConnection, Task> run)
        : TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)
    {
        public Task RunAsync(DbConnection connection) => run(connection);
    }
}
