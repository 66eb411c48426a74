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
        committer = new GroupCommitter(database, instruments);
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
            throw Unavailable(failure, span);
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

    /// <summary>Writes a recording's next revision and, if that wins, more statements with it.</summary>
    internal async Task WriteAsync(RecordingWrite? recording, Func<DbConnection, Task>? statements)
    {
        using var span = StoreInstruments.StartSpan("store commit");
        try
        {
            await committer.CommitAsync(recording, statements);
        }
        catch (Exception failure) when (IsEngineFailure(failure))
        {
            throw Unavailable(failure, span);
        }
    }

    internal void RunEach(DbConnection connection, IReadOnlyList<Statement> statements) =>
        database.RunEach(connection, statements);

    /// <summary>A reader whose queries share a connection with those that others make within a moment.</summary>
    internal Coalescer<Statement, List<T>> Coalesce<T>(TimeSpan linger, Func<DbDataReader, T> read)
    {
        const double Share = 1.0 / 256;
        return new(queries => ReadAsync(connection => Task.FromResult(Run(connection, queries))), linger, _ => Share);

        IReadOnlyList<List<T>> Run(DbConnection connection, List<Statement> queries)
        {
            var answers = queries.ConvertAll(_ => new List<T>());
            database.RunEach(connection, queries, (index, row) => answers[index].Add(read(row)));
            return answers;
        }
    }

    internal Task LockRecordingAsync(DbConnection connection, long id) => database.LockRecordingAsync(connection, id);

    internal Task LockEventsAsync(DbConnection connection) => database.LockEventsAsync(connection);

    private static bool IsEngineFailure(Exception failure) => failure is DbException or SocketException;

    private RefusalException Unavailable(Exception failure, Activity? span)
    {
        span?.SetStatus(ActivityStatusCode.Error);
        instruments.Failed();
        LogFailure(failure.Message);
        return new RefusalException(
            StatusCode.Unavailable, "STORE_UNAVAILABLE", "The store is failing; the server's log says why. Try again.");
    }

    [LoggerMessage(LogLevel.Error, "The store failed: {Cause}")]
    private partial void LogFailure(string cause);
}
