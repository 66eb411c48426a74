using System.Data.Common;
using Dapper;
using Microsoft.Data.Sqlite;

namespace CardioMesh.Storage.Databases;

/// <summary>The embedded store: one file, with its write-ahead log beside it.</summary>
public sealed class SqliteDatabase(string path) : Database
{
    // FULL flushes the log at every commit, so that an acknowledgement survives a power cut too. Secure deletion
    // overwrites an erased subject's samples instead of leaving them in free pages.
    // On macOS a plain fsync leaves the data in the drive's cache. Other systems ignore fullfsync.
    private const string Durable = "PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA secure_delete = ON";

    // 64 MB, which holds the page that each of 10,000 recordings appends to.
    private const string Roomy = "PRAGMA cache_size = 16000";

    // A commit of more writes than this shows that they queue up.
    private const int UsualGroup = 64;

    private const int PurgeAttempts = 50;

    private readonly string connectionString = new SqliteConnectionStringBuilder { DataSource = path }.ToString();

    // Another string makes another pool. A connection loses its cache when another writes, so commits keep to one.
    private readonly string committerConnectionString =
        new SqliteConnectionStringBuilder { DataSource = path, Pooling = true }.ToString();

    internal override string GeneratedId => "INTEGER PRIMARY KEY AUTOINCREMENT";

    internal override string Text => "TEXT";

    internal override string Bytes => "BLOB";

    internal override string ByKey => " WITHOUT ROWID";

    internal override string FitForRewriting => "";

    internal override bool HasManyWriters => false;

    internal override string Compaction => "VACUUM";

    private SqliteCheckpoints Checkpoints => field ??= new(() => OpenAsync());

    public override async ValueTask DisposeAsync()
    {
        await Checkpoints.DisposeAsync();

        // Closing the last connection folds the log into the file, so a stopped server leaves one file to copy.
        foreach (var pool in new[] { connectionString, committerConnectionString })
        {
            using var connection = new SqliteConnection(pool);
            SqliteConnection.ClearPool(connection);
        }
    }

    internal override Task<DbConnection> OpenAsync(CancellationToken cancellationToken = default) =>
        OpenAsync(connectionString, Durable, cancellationToken);

    internal override Task<DbConnection> OpenForCommitsAsync(int writes)
    {
        var pages = Checkpoints.LogLimitFor(writes, isBehind: writes > UsualGroup);
        var pragmas = $"{Durable}; {Roomy}; PRAGMA wal_autocheckpoint = {pages}";
        return OpenAsync(committerConnectionString, pragmas, default);
    }

    internal override void WriteRecordings(DbConnection connection, IReadOnlyList<RecordingWrite> writes)
    {
        var sqlite = (SqliteConnection)connection;
        using var revise = new SqliteStatement(
            sqlite, "UPDATE recordings SET revision = revision + 1, body = ? WHERE id = ? AND revision = ?");
        using var add = new SqliteStatement(sqlite, "INSERT INTO batches VALUES (?, ?, ?, ?)");
        using var land = new SqliteStatement(
            sqlite,
            """
            INSERT INTO landings
            VALUES (NULL, ?1, ?3, (SELECT last_id FROM landing_chains WHERE recording_id = ?1 AND source = ?2), ?4)
            """);
        using var chain = new SqliteStatement(
            sqlite,
            """
            INSERT INTO landing_chains
            VALUES (?1, ?2, unixepoch(), last_insert_rowid(), last_insert_rowid(), ?3, ?3, NULL)
            ON CONFLICT DO UPDATE SET last_id = excluded.last_id, last_sequence = ?3
            """);
        using var count = new SqliteStatement(
            sqlite,
            """
            UPDATE subjects SET last_batch = MAX(last_batch, ?), last_open_batch = ?,
                gaps = gaps + ?, clock_jumps = clock_jumps + ?
            WHERE name = ?
            """);
        foreach (var write in writes)
        {
            write.Won = revise.Bind(write.Body).Bind(write.Id).Bind(write.Revision).Execute();
            if (write is { Won: true, Source: { } source, Batch: { } batch })
            {
                (write.Lands ? land : add).Bind(write.Id).Bind(source).Bind(write.Sequence).Bind(batch).Execute();
                if (write.Lands)
                {
                    chain.Bind(write.Id).Bind(source).Bind(write.Sequence).Execute();
                }
            }

            if (write is { Won: true, Tally: var (subject, last, lastOpen, gaps, jumps) })
            {
                count.Bind(last).Bind(lastOpen).Bind(gaps).Bind(jumps).Bind(subject).Execute();
            }
        }
    }

    internal override Task RunEachAsync(
        DbConnection connection, IReadOnlyList<Statement> statements, Action<int, DbDataReader>? onRow = null)
    {
        if (onRow is null)
        {
            SqliteStatements.Write((SqliteConnection)connection, statements);
        }
        else
        {
            SqliteStatements.Read((SqliteConnection)connection, statements, onRow);
        }

        return Task.CompletedTask;
    }

    // SQLite has one writer at a time.
    internal override Task LockEventsAsync(DbConnection connection) => Task.CompletedTask;

    internal override Task LockRecordingAsync(DbConnection connection, long id) => Task.CompletedTask;

    internal override async Task PurgeDeletedAsync(DbConnection connection)
    {
        // It waits for readers and writers by itself, but answers "busy" at once during another checkpoint.
        const string Truncate = "PRAGMA wal_checkpoint(TRUNCATE)";
        await connection.ExecuteAsync("PRAGMA busy_timeout = 100");
        for (var attempt = 1; await connection.ExecuteScalarAsync<bool>(Truncate) && attempt < PurgeAttempts; attempt++)
        {
            await Task.Delay(TimeSpan.FromMilliseconds(20));
        }
    }

    internal override async Task<DbTransaction> BeginMigrationAsync(DbConnection connection)
    {
        await connection.ExecuteAsync("PRAGMA journal_mode = WAL");
        // The driver begins transactions as IMMEDIATE, which takes the file's write lock.
        return await connection.BeginTransactionAsync();
    }

    private static async Task<DbConnection> OpenAsync(string pool, string pragmas, CancellationToken cancellationToken)
    {
        var connection = new SqliteConnection(pool);
        await connection.OpenAsync(cancellationToken);
        await connection.ExecuteAsync(pragmas);
        return connection;
    }
}
