using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage;

/// <summary>
/// API keys, with a hash in place of each secret. A revoked key stays, so a server never falls open again.
/// </summary>
public sealed class ApiKeyStore(Sql sql, AuditLog audit, TimeProvider clock)
{
    public Task AddAsync(ApiKey key, byte[] secretHash, string caller) =>
        sql.WriteAsync(async connection =>
        {
            await connection.ExecuteAsync(
                "INSERT INTO api_keys (name, secret_hash, body) VALUES (@name, @secretHash, @body)",
                new { name = key.Name, secretHash, body = new ApiKey(key) { Secret = "" }.ToByteArray() });
            return await audit.AddAsync(connection, caller, "create-key", key.Name);
        });

    public async Task<IReadOnlyList<(ApiKey Key, byte[] SecretHash)>> ListAsync(
        string afterName = "", int count = int.MaxValue)
    {
        var rows = await sql.QueryAsync<(byte[] Body, byte[] SecretHash)>(
            "SELECT body, secret_hash FROM api_keys WHERE name > @afterName ORDER BY name LIMIT @count",
            new { afterName, count });
        return rows.ConvertAll(row => (ApiKey.Parser.ParseFrom(row.Body), row.SecretHash));
    }

    public async Task<ApiKey> RevokeAsync(string name, string caller)
    {
        var revoked = new ApiKey(await GetAsync(name)) { RevokeTime = clock.GetUtcNow().ToTimestamp() };
        await sql.WriteAsync(async connection =>
            await connection.ExecuteAsync(
                "UPDATE api_keys SET revoked = 1, body = @body WHERE name = @name AND revoked = 0",
                new { name, body = revoked.ToByteArray() }) > 0
            && await audit.AddAsync(connection, caller, "revoke-key", name) > 0);
        return await GetAsync(name);
    }

    private async Task<ApiKey> GetAsync(string name) =>
        ApiKey.Parser.ParseFrom(
            await sql.ScalarAsync<byte[]>("SELECT body FROM api_keys WHERE name = @name", new { name })
            ?? throw RefusalException.NotFound(name));
}
