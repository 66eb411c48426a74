using System.Data.Common;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage;

/// <summary>Who changed access, exported or erased what. A change and its entry are one transaction.</summary>
public sealed class AuditLog(Sql sql, TimeProvider clock)
{
    /// <summary>The action of reading samples out in bulk. Add its entry before the first sample leaves.</summary>
    public const string Export = "export";

    public Task AddAsync(string caller, string action, string resource) =>
        sql.WriteAsync(connection => AddAsync(connection, caller, action, resource));

    public async Task<IReadOnlyList<(long Position, AuditEntry Entry)>> ListAsync(long after, int count)
    {
        var rows = await sql.QueryAsync<(long Id, byte[] Body)>(
            "SELECT id, body FROM audit_entries WHERE id > @after ORDER BY id LIMIT @count", new { after, count });
        return rows.ConvertAll(row => (row.Id, AuditEntry.Parser.ParseFrom(row.Body)));
    }

    internal Task<int> AddAsync(DbConnection connection, string caller, string action, string resource)
    {
        var entry = new AuditEntry
        {
            Time = clock.GetUtcNow().ToTimestamp(),
            Caller = caller,
            Action = action,
            Resource = resource,
        };
        return connection.ExecuteAsync(
            "INSERT INTO audit_entries (body) VALUES (@body)", new { body = entry.ToByteArray() });
    }
}
