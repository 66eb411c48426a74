using System.Data.Common;
using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Net.Sockets;
using CardioMesh.Core;
using CardioMesh.Core.Scheduling;
using Dapper;
using Grpc.Core;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// How every store reaches the database. A failing engine becomes UNAVAILABLE, which tells callers that the write may
/// or may not have happened and is safe to repeat.
/// </summary>
public sealed partial class Sql : IAsyncDisposable
{
    private readonly Database database;
    private readonly StoreInstruments instruments;
    private readonly GroupCommitter committer;
    private readonly ILogger logger;

    public Sql(Database database, IMeterFactory meters, ILogger<Sql> logger)
    {
        this.database = database;
        this.logger = logger;
        instruments = new StoreInstruments(meters);
        committer = new GroupCommitter(
            database, instruments, failure => IsEngineFailure(failure) ? Unavailable(failure) : failure);
    }

    /// <summary>Creates the tables, or brings them up to this release's format.</summary>
    public async Task MigrateAsync()
    {
        try
        {
            await Migrations.ApplyAsync(database);
        }
        catch (Exception failure) when (IsEngineFailure(failure))
        {
            throw new RefusalException(
                StatusCode.Unavailable, "STORE_UNAVAILABLE", $"The store cannot be opened. {failure.Message}");
        }
    }

    public Task PingAsync() => ScalarAsync<int>("SELECT MAX(version) FROM schema_versions", null);

    public ValueTask DisposeAsync() => committer.DisposeAsync();

    internal Task CompactAsync() =>
        ReadAsync(connection => connection.ExecuteAsync(database.Compaction, commandTimeout: 0));

    internal Task PurgeDeletedAsync() =>
        ReadAsync(async connection =>
        {
            await database.PurgeDeletedAsync(connection);
            return true;
        });

    internal Task<T?> ScalarAsync<T>(string query, object? parameters) =>
        ReadAsync(connection => connection.ExecuteScalarAsync<T>(query, parameters));

    internal Task<List<T>> QueryAsync<T>(string query, object? parameters) =>
        ReadAsync(async connection => (await connection.QueryAsync<T>(query, parameters)).AsList());

    internal async Task<T> ReadAsync<T>(Func<DbConnection, Task<T>> read)
    {
        using var span = StoreInstruments.StartSpan("store read");
        try
        {
            await using var connection = await database.OpenAsync();
            return await read(connection);
        }
        catch (Exception failure) when (IsEngineFailure(failure))
        {
            span?.SetStatus(ActivityStatusCode.Error);
            throw Unavailable(failure);
        }
    }

    /// <returns>Whether the statement changed a row.</returns>
    internal Task<bool> WriteAsync(string statement, object parameters) =>
        WriteAsync(async connection => await connection.ExecuteAsync(statement, parameters) > 0);

    /// <summary>Runs statements atomically, and completes once they are durable.</summary>
    internal async Task<T> WriteAsync<T>(Func<DbConnection, Task<T>> write)
    {
        T result = default!;
        await WriteAsync(recording: null, async connection => result = await write(connection));
        return result;
    }

    /// <summary>The same for housekeeping, which holds up no sender's commit where the engine allows that.</summary>
    internal Task<T> WriteAsideAsync<T>(Func<DbConnection, Task<T>> write) =>
        !database.HasManyWriters ? WriteAsync(write) : ReadAsync(async connection =>
        {
            await using var transaction = await connection.BeginTransactionAsync();
            var result = await write(connection);
            await database.CommitAsync(transaction);
            return result;
        });

    /// <summary>Writes a recording's next revision and, if that wins, more statements with it.</summary>
    /// <returns>False if it lost.</returns>
    internal Task<bool> WriteAsync(RecordingWrite? recording, Func<DbConnection, Task>? statements) =>
        Activity.Current is null ? committer.CommitAsync(recording, statements) : TraceAsync(recording, statements);

    internal Task RunEachAsync(DbConnection connection, IReadOnlyList<Statement> statements) =>
        database.RunEachAsync(connection, statements);

    /// <summary>A reader whose queries share a connection with those that others make within a moment.</summary>
    internal Coalescer<Statement, List<T>> Coalesce<T>(TimeSpan linger, Func<DbDataReader, T> read)
    {
        const double Share = 1.0 / 256;
        return new(queries => ReadAsync(connection => RunAsync(connection, queries)), linger, _ => Share);

        async Task<IReadOnlyList<List<T>>> RunAsync(DbConnection connection, List<Statement> queries)
        {
            var answers = queries.ConvertAll(_ => new List<T>());
            await database.RunEachAsync(connection, queries, (index, row) => answers[index].Add(read(row)));
            return answers;
        }
    }

    internal Task LockRecordingAsync(DbConnection connection, long id) => database.LockRecordingAsync(connection, id);

    internal Task LockEventsAsync(DbConnection connection) => database.LockEventsAsync(connection);

    private static bool IsEngineFailure(Exception failure) => failure is DbException or SocketException;

    private async Task<bool> TraceAsync(RecordingWrite? recording, Func<DbConnection, Task>? statements)
    {
        using var span = StoreInstruments.StartSpan("store commit");
        try
        {
            return await committer.CommitAsync(recording, statements);
        }
        catch (RefusalException)
        {
            span?.SetStatus(ActivityStatusCode.Error);
            throw;
        }
    }

    private RefusalException Unavailable(Exception failure)
    {
        instruments.Failed();
        LogFailure(failure.Message);
        return new RefusalException(
            StatusCode.Unavailable, "STORE_UNAVAILABLE", "The store is failing; the server's log says why. Try again.");
    }

    [LoggerMessage(LogLevel.Error, "The store failed: {Cause}")]
    private partial void LogFailure(string cause);
}
