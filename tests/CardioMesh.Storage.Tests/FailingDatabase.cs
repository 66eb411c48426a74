using System.Data.Common;
using CardioMesh.Storage.Databases;

namespace CardioMesh.Storage.Tests;

public enum FailurePoint
{
    Never,
    BeforeTheTransaction,
    BetweenItsStatements,
    BeforeTheCommit,
    AfterTheCommit,
}

/// <summary>A real database whose connection is lost at a chosen point.</summary>
public sealed class FailingDatabase(Database real) : Database
{
    private readonly TaskCompletionSource commitReached = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public FailurePoint FailAt { get; set; }

    /// <summary>Run on each new connection.</summary>
    public Func<DbConnection, Task> OnOpen { get; set; } = _ => Task.CompletedTask;

    /// <summary>Commits wait for this.</summary>
    public Task CommitGate { get; set; } = Task.CompletedTask;

    /// <summary>Completes when a commit first has to wait at the gate.</summary>
    public Task CommitReached => commitReached.Task;

    public int Commits { get; private set; }

    internal override string GeneratedId => real.GeneratedId;

    internal override string Text => real.Text;

    internal override string Bytes => real.Bytes;

    internal override string ByKey => real.ByKey;

    internal override string FitForRewriting => real.FitForRewriting;

    internal override bool HasManyWriters => real.HasManyWriters;

    internal override string Compaction => real.Compaction;

    public override ValueTask DisposeAsync() => real.DisposeAsync();

    internal override async Task<DbConnection> OpenAsync(CancellationToken cancellationToken = default)
    {
        Reach(FailurePoint.BeforeTheTransaction);
        var connection = await real.OpenAsync(cancellationToken);
        await OnOpen(connection);
        return connection;
    }

    internal override Task<DbTransaction> BeginMigrationAsync(DbConnection connection) =>
        real.BeginMigrationAsync(connection);

    internal override void WriteRecordings(DbConnection connection, IReadOnlyList<RecordingWrite> writes)
    {
        real.WriteRecordings(connection, writes);
        Reach(FailurePoint.BetweenItsStatements);
    }

    internal override Task RunEachAsync(
        DbConnection connection, IReadOnlyList<Statement> statements, Action<int, DbDataReader> onRow = null) =>
        real.RunEachAsync(connection, statements, onRow);

    internal override Task LockEventsAsync(DbConnection connection) => real.LockEventsAsync(connection);

    internal override Task LockRecordingAsync(DbConnection connection, long id) =>
        real.LockRecordingAsync(connection, id);

    internal override Task PurgeDeletedAsync(DbConnection connection) => real.PurgeDeletedAsync(connection);

    internal override void Commit(DbTransaction transaction)
    {
        Reach(FailurePoint.BeforeTheCommit);
        if (!CommitGate.IsCompleted)
        {
            commitReached.TrySetResult();
            CommitGate.Wait();
        }

        real.Commit(transaction);
        Commits++;
        Reach(FailurePoint.AfterTheCommit);
    }

    internal override Task CommitAsync(DbTransaction transaction) => Task.Run(() => Commit(transaction));

    private void Reach(FailurePoint point)
    {
        if (point == FailAt)
        {
            throw new ConnectionLostException();
        }
    }

    private sealed class ConnectionLostException() : DbException("The connection was lost.");
}
