using System.Data.Common;
using CardioMesh.Core;
using Dapper;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Storage.Databases;

/// <summary>What the tables of studies, subjects and recordings share: a message under its name.</summary>
internal sealed class ResourceTable<T>(Sql sql, string table, MessageParser<T> parser)
    where T : IMessage<T>
{
    public async Task<T> GetAsync(ResourceName name) => parser.ParseFrom(await GetBodyAsync(name));

    /// <summary>What a creation returns when its insert found the name taken.</summary>
    public async Task<T> GetIfCreatedByAsync(ResourceName name, string requestId)
    {
        var creator = await sql.ScalarAsync<string>(
            $"SELECT request_id FROM {table} WHERE name = @name", new { name = name.ToString() });
        return requestId.Length > 0 && requestId == creator
            ? await GetAsync(name)
            : throw new RefusalException(
                StatusCode.AlreadyExists, "ALREADY_EXISTS", $"{name} already exists. Use it, or choose another id.");
    }

    /// <summary>The resources below a parent, or all of them, in order of name.</summary>
    /// <param name="condition">Narrows the list to <c>@scope</c>, where a scope is given.</param>
    public async Task<IReadOnlyList<T>> ListAsync(
        ResourceName? parent, string afterName, int count, string? scope = null, string condition = "")
    {
        // '0' is the character after '/', so this range is exactly the names below the parent.
        var root = parent?.ToString() ?? "studies";
        var bodies = await sql.QueryAsync<byte[]>(
            $"""
            SELECT body FROM {table} WHERE name > @first AND name < @end {(scope is null ? "" : condition)}
            ORDER BY name LIMIT @count
            """,
            new
            {
                first = string.CompareOrdinal(afterName, $"{root}/") > 0 ? afterName : $"{root}/",
                end = $"{root}0",
                count,
                scope,
            });
        return bodies.ConvertAll(parser.ParseFrom);
    }

    /// <summary>Applies a change, again on the newer message if somebody else's change came first.</summary>
    /// <param name="alongside">Given the message before and after, in the same transaction, if they differ.</param>
    public async Task<T> UpdateAsync(ResourceName name, Action<T> change, Func<DbConnection, T, T, Task> alongside)
    {
        while (true)
        {
            var before = await GetBodyAsync(name);
            var (original, resource) = (parser.ParseFrom(before), parser.ParseFrom(before));
            change(resource);
            if (resource.IsSameAs(original) || await sql.WriteAsync(TryWriteAsync))
            {
                return resource;
            }

            async Task<bool> TryWriteAsync(DbConnection connection)
            {
                var won = await connection.ExecuteAsync(
                    $"UPDATE {table} SET body = @after WHERE name = @name AND body = @before",
                    new { name = name.ToString(), before, after = resource.ToByteArray() }) > 0;
                await (won ? alongside(connection, original, resource) : Task.CompletedTask);
                return won;
            }
        }
    }

    private async Task<byte[]> GetBodyAsync(ResourceName name) =>
        await sql.ScalarAsync<byte[]>($"SELECT body FROM {table} WHERE name = @name", new { name = name.ToString() })
        ?? throw RefusalException.NotFound(name.ToString());
}
