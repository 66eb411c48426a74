using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CardioMesh.Storage.Databases;

/// <summary>The embedded store: one file, with its write-ahead log beside it.</summary>
public sealed class SqliteDatabase(string path) : Database
{
    private readonly string connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    internal override string GeneratedId => "INTEGER PRIMARY KEY AUTOINCREMENT";

    internal override string Text => "TEXT";

    internal override string Bytes => "BLOB";

    public override ValueTask DisposeAsync()
    {
        // Closing the last connection folds the log into the file, so a stopped server leaves one file to copy.
        using var connection = new SqliteConnection(connectionString);
        SqliteConnection.ClearPool(connection);
        return ValueTask.CompletedTask;
    }

    internal override async Task<DbConnection> OpenAsync(CancellationToken cancellationToken = default)
    {
        var connection = new SqliteConnection(connectionString);
        await connection.OpenAsync(cancellationToken);
        // FULL flushes the log at every commit, so that an acknowledgement survives a power cut too.
        // Secure deletion overwrites an erased subject's samples instead of leaving them in free pages.
        await connection.ExecuteAsync("PRAGMA synchronous = FULL; PRAGMA secure_delete = ON");
        return connection;
    }

    internal override Task PurgeDeletedAsync(DbConnection connection) =>
        connection.ExecuteAsync("PRAGMA wal_checkpoint(TRUNCATE)");

    internal override async Task<DbTransaction> BeginMigrationAsync(DbConnection connection)
    {
        await connection.ExecuteAsync("PRAGMA journal_mode = WAL");
        // The driver begins transactions as IMMEDIATE, which takes the file's write lock.
        return await connection.BeginTransactionAsync();
    }
}
