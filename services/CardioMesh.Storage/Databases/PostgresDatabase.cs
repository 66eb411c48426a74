using System.Data;
using System.Data.Common;
using CardioMesh.Core;
using Dapper;
using Npgsql;

namespace CardioMesh.Storage.Databases;

/// <summary>The store of a cluster.</summary>
public sealed class PostgresDatabase(string connectionString) : Database
{
    // Arbitrary numbers that name advisory locks.
    private const long MigrationLock = 0x436D_0001;
    private const long EventLock = 0x436D_0002;

    // A frozen server must not keep its row locks from the one that takes its subjects over.
    private const string SessionOptions = "-c synchronous_commit=on -c idle_in_transaction_session_timeout=3s";

    private readonly NpgsqlDataSource source = NpgsqlDataSource.Create(Configure(connectionString));

    internal override string GeneratedId => "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY";

    internal override string Text => "TEXT COLLATE \"C\"";

    internal override string Bytes => "BYTEA";

    internal override string ByKey => "";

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

    internal override void WriteRecordings(DbConnection connection, IReadOnlyList<RecordingWrite> writes)
    {
        using var command = new NpgsqlCommand(
            """
            WITH won AS (
                UPDATE recordings SET revision = recordings.revision + 1, body = write.body
                FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) WITH ORDINALITY
                    AS write (id, revision, body, source, sequence, batch, subject, last, open, gaps, jumps, number)
                WHERE recordings.id = write.id AND recordings.revision = write.revision
                RETURNING write.id, source, sequence, batch, write.subject, last, open, gaps, jumps, number),
            added AS (INSERT INTO batches SELECT id, source, sequence, batch FROM won WHERE batch IS NOT NULL),
            counted AS (
                UPDATE subjects SET last_batch = GREATEST(last_batch, tally.last), last_open_batch = tally.open,
                    gaps = subjects.gaps + tally.gaps, clock_jumps = clock_jumps + tally.jumps
                FROM (
                    SELECT subject, MAX(last), MAX(open), SUM(gaps), SUM(jumps) FROM won
                    WHERE subject IS NOT NULL GROUP BY subject) AS tally (subject, last, open, gaps, jumps)
                WHERE name = tally.subject)
            SELECT number FROM won
            """,
            (NpgsqlConnection)connection)
        {
            Parameters =
            {
                Column(write => write.Id),
                Column(write => write.Revision),
                Column(write => write.Body),
                Column(write => write.Source),
                Column(write => write.Sequence),
                Column(write => write.Batch),
                Column(write => write.Tally?.Subject),
                Column(write => write.Tally?.LastBatch ?? 0),
                Column(write => write.Tally?.LastOpenBatch ?? 0),
                Column(write => write.Tally?.NewGaps ?? 0),
                Column(write => write.Tally?.NewJumps ?? 0),
            },
        };
        using var winners = command.ExecuteReader();
        while (winners.Read())
        {
            writes[(int)winners.GetInt64(0) - 1].Won = true;
        }

        NpgsqlParameter<T[]> Column<T>(Func<RecordingWrite, T> value) => new()
        {
            TypedValue = [.. writes.Select(value)],
        };
    }

    internal override void RunEach(
        DbConnection connection, IReadOnlyList<Statement> statements, Action<int, DbDataReader>? onRow = null)
    {
        using var batch = new NpgsqlBatch((NpgsqlConnection)connection);
        foreach (var (text, values) in statements)
        {
            var command = new NpgsqlBatchCommand(text);
            command.Parameters.AddRange(Array.ConvertAll(values, ParameterOf));
            batch.BatchCommands.Add(command);
        }

        if (onRow is null)
        {
            batch.ExecuteNonQuery();
            return;
        }

        using var rows = batch.ExecuteReader();
        for (var index = 0; index < statements.Count; index++, rows.NextResult())
        {
            while (rows.Read())
            {
                onRow(index, rows);
            }
        }

        static NpgsqlParameter ParameterOf(object? value) =>
            value is null ? new() { DbType = DbType.String, Value = DBNull.Value } : new() { Value = value };
    }

    private static NpgsqlConnectionStringBuilder Configure(string connectionString)
    {
        try
        {
            var settings = new NpgsqlConnectionStringBuilder
            {
                MaxPoolSize = 16,
                MaxAutoPrepare = 64,
                NoResetOnClose = true,
                GssEncryptionMode = GssEncryptionMode.Disable,
            };
            foreach (var (name, value) in new NpgsqlConnectionStringBuilder(connectionString))
            {
                settings[name] = value;
            }

            settings.Options = $"{SessionOptions} {settings.Options}";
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
