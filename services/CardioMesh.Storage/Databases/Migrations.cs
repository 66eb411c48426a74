using System.Data.Common;
using CardioMesh.Core;
using Dapper;
using Grpc.Core;

namespace CardioMesh.Storage.Databases;

/// <summary>
/// The stored format. Step n takes a database from version n - 1 to n. A released step never changes: add another.
/// Every <c>body</c> is the protobuf encoding of the API's message of that name.
/// </summary>
internal static class Migrations
{
    private static readonly Func<Database, DbConnection, Task>[] Steps =
        [Version1.ApplyAsync, Version2.ApplyAsync, Version3.ApplyAsync];

    public static async Task ApplyAsync(Database database)
    {
        await using var connection = await database.OpenAsync();
        await using var transaction = await database.BeginMigrationAsync(connection);
        await connection.ExecuteAsync("CREATE TABLE IF NOT EXISTS schema_versions (version INTEGER PRIMARY KEY)");
        var current = await connection.ExecuteScalarAsync<int>("SELECT COALESCE(MAX(version), 0) FROM schema_versions");
        if (current > Steps.Length)
        {
            throw new RefusalException(
                StatusCode.FailedPrecondition,
                "STORE_TOO_NEW",
                $"The store has format {current}, and this release reads up to {Steps.Length}. Use a newer release.");
        }

        for (var version = current + 1; version <= Steps.Length; version++)
        {
            await Steps[version - 1](database, connection);
            await connection.ExecuteAsync("INSERT INTO schema_versions VALUES (@version)", new { version });
        }

        await transaction.CommitAsync();
    }
}
