using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>An operation that one server is working on.</summary>
/// <param name="Until">When another may take it over, in Unix milliseconds. It also proves who holds the lease.</param>
public sealed record OperationLease(Operation Operation, ByteString Request, long Until);

/// <summary>
/// Long-running operations. A server holds one by a lease that it renews, so a dead server's work is taken over.
/// </summary>
public sealed class OperationStore(Sql sql, TimeProvider clock)
{
    private static readonly TimeSpan LeaseLength = TimeSpan.FromSeconds(15);

    /// <returns>The operation of that name, which is an older one if the name was taken.</returns>
    public async Task<Operation> AddAsync(Operation operation, IMessage request, string creator)
    {
        await sql.WriteAsync(
            """
            INSERT INTO operations (name, creator, request, body) VALUES (@name, @creator, @request, @body)
            ON CONFLICT DO NOTHING
            """,
            new { name = operation.Name, creator, request = request.ToByteArray(), body = operation.ToByteArray() });
        return await GetAsync(operation.Name, creator);
    }

    /// <param name="creator">Finds only this caller's, unless null.</param>
    public async Task<Operation> GetAsync(string name, string? creator) =>
        await ReadAsync("name = @name", name, creator, count: 1) is [var found]
            ? found
            : throw RefusalException.NotFound(name);

    /// <param name="creator">Lists only this caller's, unless null.</param>
    public Task<IReadOnlyList<Operation>> ListAsync(string? creator, string afterName, int count) =>
        ReadAsync("name > @name", afterName, creator, count);

    public async Task<string> CreatorOfAsync(string name) =>
        await sql.ScalarAsync<string>("SELECT creator FROM operations WHERE name = @name", new { name })
        ?? throw RefusalException.NotFound(name);

    /// <summary>Takes an operation that nobody is working on.</summary>
    public async Task<OperationLease?> TryLeaseAsync()
    {
        var free = await sql.QueryAsync<(byte[] Body, byte[] Request, long Until)>(
            """
            SELECT body, request, lease_until FROM operations WHERE done = 0 AND lease_until < @now
            ORDER BY lease_until LIMIT 1
            """,
            new { now = clock.GetUtcNow().ToUnixTimeMilliseconds() });
        if (free is not [var (body, request, until)])
        {
            return null;
        }

        var operation = Operation.Parser.ParseFrom(body);
        operation.Attempts++;
        return await TrySaveAsync(new OperationLease(operation, ByteString.CopyFrom(request), until));
    }

    /// <summary>
    /// Stores the operation as the lease has it, and renews the lease. Null if it was cancelled or taken over.
    /// </summary>
    public async Task<OperationLease?> TrySaveAsync(OperationLease lease)
    {
        var until = Math.Max(lease.Until + 1, (clock.GetUtcNow() + LeaseLength).ToUnixTimeMilliseconds());
        var operation = lease.Operation;
        return await sql.WriteAsync(
            """
            UPDATE operations SET done = @done, lease_until = @until, body = @body
            WHERE name = @name AND done = 0 AND lease_until = @held
            """,
            new
            {
                name = operation.Name,
                done = operation.Done ? 1 : 0,
                until,
                held = lease.Until,
                body = operation.ToByteArray(),
            })
            ? lease with { Until = until }
            : null;
    }

    /// <summary>Ends an operation whoever holds it, unless it is done.</summary>
    public Task EndAsync(Operation ended) =>
        sql.WriteAsync(
            "UPDATE operations SET done = 1, body = @body WHERE name = @name AND done = 0",
            new { name = ended.Name, body = ended.ToByteArray() });

    private async Task<IReadOnlyList<Operation>> ReadAsync(string condition, string name, string? creator, int count)
    {
        var bodies = await sql.QueryAsync<byte[]>(
            $"""
            SELECT body FROM operations WHERE {condition} {(creator is null ? "" : "AND creator = @creator")}
            ORDER BY name LIMIT @count
            """,
            new { name, creator, count });
        return bodies.ConvertAll(Operation.Parser.ParseFrom);
    }
}
