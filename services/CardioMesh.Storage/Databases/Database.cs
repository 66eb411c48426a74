using System.Data.Common;

namespace CardioMesh.Storage.Databases;

/// <summary>An SQL engine. The stores' statements run on any; what differs between engines is here.</summary>
public abstract class Database : IAsyncDisposable
{
    /// <summary>The column type of an id that the engine assigns and never uses again.</summary>
    internal abstract string GeneratedId { get; }

    /// <summary>The column type of text that sorts byte by byte.</summary>
    internal abstract string Text { get; }

    internal abstract string Bytes { get; }

    /// <summary>Ends the definition of a table of short rows, which is best kept in its key's order alone.</summary>
    internal abstract string ByKey { get; }

    /// <summary>The statements, if any, with which format 3 fits the busiest tables to this engine.</summary>
    internal abstract string FitForRewriting { get; }

    /// <summary>Whether a transaction can write without making every other writer wait.</summary>
    internal abstract bool HasManyWriters { get; }

    /// <summary>A connection whose commits are durable.</summary>
    internal abstract Task<DbConnection> OpenAsync(CancellationToken cancellationToken = default);

    /// <summary>The connection of the group committer, which has only one open at a time.</summary>
    /// <param name="writes">How many the next commit holds.</param>
    internal virtual Task<DbConnection> OpenForCommitsAsync(int writes) => OpenAsync();

    /// <summary>Begins a transaction that no other server's migration can overlap.</summary>
    internal abstract Task<DbTransaction> BeginMigrationAsync(DbConnection connection);

    /// <summary>Writes those whose revision is current, and sets their <see cref="RecordingWrite.Won"/>.</summary>
    internal abstract void WriteRecordings(DbConnection connection, IReadOnlyList<RecordingWrite> writes);

    /// <summary>Runs them in order, and shows each row with the index of its statement.</summary>
    internal abstract Task RunEachAsync(
        DbConnection connection, IReadOnlyList<Statement> statements, Action<int, DbDataReader>? onRow = null);

    /// <summary>Keeps other transactions from changing the recording, until this one ends.</summary>
    internal abstract Task LockRecordingAsync(DbConnection connection, long id);

    /// <summary>Makes this the only transaction that adds events, until it ends.</summary>
    internal abstract Task LockEventsAsync(DbConnection connection);

    /// <summary>Where tests make a commit fail, before it takes effect or just after.</summary>
    internal virtual void Commit(DbTransaction transaction) => transaction.Commit();

    /// <summary>The same for a thread of the pool.</summary>
    internal virtual Task CommitAsync(DbTransaction transaction) => transaction.CommitAsync();

    /// <summary>Has the engine let go of its copies of deleted rows, as far as it can be told to.</summary>
    internal abstract Task PurgeDeletedAsync(DbConnection connection);

    /// <summary>The statement that gives free space back to the disk. Writers wait while it runs.</summary>
    internal abstract string Compaction { get; }

    public abstract ValueTask DisposeAsync();
}
