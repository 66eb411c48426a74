using System.Data;
using System.Data.Common;
using CardioMesh.Core;
using Dapper;
using Npgsql;

namespace CardioMesh.Storage.Databases;

/// <summary>The store of a cluster.</summary>
public sealed class PostgresDatabase(
    string connectionString, int maxConnections = PostgresDatabase.UsualConnections) : Database
{
    public const int UsualConnections = 16;

    // Arbitrary numbers that name advisory locks.
    private const long MigrationLock = 0x436D_0001;
    private const long EventLock = 0x436D_0002;

    // A frozen server must not keep its row locks from the one that takes its subjects over. A plan that scans a table
    // because it is small would be kept while the log grows by thousands of rows a second, and the high cost that rules
    // such plans out would have those that must scan compiled.
    private static readonly (string Name, string Value)[] SessionSettings =
    [
        ("synchronous_commit", "on"), ("idle_in_transaction_session_timeout", "3s"), ("enable_seqscan", "off"),
        ("jit", "off"),
    ];

    private readonly NpgsqlDataSource source = SourceOf(Configure(connectionString, maxConnections));

    internal override string GeneratedId => "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY";

    internal override string Text => "TEXT COLLATE \"C\"";

    internal override string Bytes => "BYTEA";

    internal override string ByKey => "";

    // Room in a page lets a row's next version stay there, so that no index need change. A row that is rewritten every
    // few seconds is not worth compressing, and a table that fills again is not worth the lock that shortens it.
    internal override string FitForRewriting =>
        """
        ALTER TABLE landings ALTER COLUMN id TYPE BIGINT, SET (vacuum_truncate = false);
        CREATE SEQUENCE landing_ids OWNED BY landings.id;
        ALTER TABLE landing_chains SET (fillfactor = 45, vacuum_truncate = false);
        ALTER TABLE unplaced_events SET (vacuum_truncate = false);
        ALTER TABLE recordings SET (fillfactor = 45, toast_tuple_target = 4000);
        ALTER TABLE live_progress SET (fillfactor = 45, toast_tuple_target = 4000);
        ALTER TABLE live_checkpoints SET (toast_tuple_target = 4000);
        """;

    internal override bool HasManyWriters => true;

    internal override string Compaction => "VACUUM FULL";

    public override ValueTask DisposeAsync() => source.DisposeAsync();

    internal override async Task<DbConnection> OpenAsync(CancellationToken cancellationToken = default) =>
        await source.OpenConnectionAsync(cancellationToken);

    internal override async Task<DbTransaction> BeginMigrationAsync(DbConnection connection)
    {
        var transaction = await connection.BeginTransactionAsync();
        await connection.ExecuteAsync(
            $"SET LOCAL idle_in_transaction_session_timeout = 0; SELECT pg_advisory_xact_lock({MigrationLock})",
            commandTimeout: 0);
        return transaction;
    }

    // Two groups that locked two studies' rows in opposite orders would deadlock.
    internal override Task LockEventsAsync(DbConnection connection) =>
        connection.ExecuteAsync($"SELECT pg_advisory_xact_lock({EventLock})");

    internal override Task LockRecordingAsync(DbConnection connection, long id) =>
        connection.ExecuteAsync("SELECT 1 FROM recordings WHERE id = @id FOR NO KEY UPDATE", new { id });

    // Autovacuum reclaims deleted rows in its own time.
    internal override Task PurgeDeletedAsync(DbConnection connection) => Task.CompletedTask;

    internal override void WriteRecordings(DbConnection connection, IReadOnlyList<RecordingWrite> writes) =>
        PostgresRecordings.Write((NpgsqlConnection)connection, writes);

    // A long batch is sent from the pool, so threads that blocked on theirs could leave none to send it.
    internal override async Task RunEachAsync(
        DbConnection connection, IReadOnlyList<Statement> statements, Action<int, DbDataReader>? onRow = null)
    {
        await using var batch = new NpgsqlBatch((NpgsqlConnection)connection);
        foreach (var (text, values) in statements)
        {
            var command = new NpgsqlBatchCommand(text);
            command.Parameters.AddRange(Array.ConvertAll(values, ParameterOf));
            batch.BatchCommands.Add(command);
        }

        if (onRow is null)
        {
            await batch.ExecuteNonQueryAsync();
            return;
        }

        await using var rows = await batch.ExecuteReaderAsync();
        for (var index = 0; index < statements.Count; index++, await rows.NextResultAsync())
        {
            while (await rows.ReadAsync())
            {
                onRow(index, rows);
            }
        }

        static NpgsqlParameter ParameterOf(object? value) =>
            value is null ? new() { DbType = DbType.String, Value = DBNull.Value } : new() { Value = value };
    }

    /// <summary>PgBouncer refuses settings among a connection's start-up options, so each new one runs SET.</summary>
    private static NpgsqlDataSource SourceOf(NpgsqlConnectionStringBuilder settings)
    {
        var commands =
            SessionSettings.Where(each => settings.Options?.Contains(each.Name, StringComparison.Ordinal) != true)
            .Select(each => $"SET {each.Name} = '{each.Value}';");
        var setUp = string.Concat(commands.Append("SELECT 1"));
        return new NpgsqlDataSourceBuilder(settings.ConnectionString)
            .UsePhysicalConnectionInitializer(opened => opened.Execute(setUp), opened => opened.ExecuteAsync(setUp))
            .Build();
    }

    private static NpgsqlConnectionStringBuilder Configure(string connectionString, int maxConnections)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder
            {
                MaxPoolSize = maxConnections,
                MaxAutoPrepare = 64,
                NoResetOnClose = true,
                GssEncryptionMode = GssEncryptionMode.Disable,
            };
            foreach (var (name, value) in new NpgsqlConnectionStringBuilder(connectionString))
            {
                settings[name] = value;
            }

            return settings;
        }
        catch (ArgumentException)
        {
            // The driver's message may quote the password.
            throw RefusalException.BadOption(
                "Postgres",
                "The PostgreSQL connection string cannot be read. Use the form Host=...;Database=...;Username=...");
        }
    }
}
