using System.Data.Common;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage;

/// <summary>Who changed, exported or erased what. A change and its entry are one transaction.</summary>
public sealed class AuditLog(Sql sql, TimeProvider clock)
{
    /// <summary>The action of reading samples out in bulk. Add its entry before the first sample leaves.</summary>
    public const string Export = "export";

    /// <summary>The action of changing a study's rules, or a recording's own.</summary>
    public const string ChangePlan = "change-plan";

    public Task AddAsync(string caller, string action, string resource) =>
        sql.WriteAsync(connection => AddAsync(connection, caller, action, resource));

    public async Task<List<(long Position, AuditEntry Entry)>> ListAsync(long after, int count)
    {
        var rows = await sql.QueryAsync<(long Id, byte[] Body)>(
            "SELECT id, body FROM audit_entries WHERE id > @after ORDER BY id LIMIT @count", new { after, count });
        return rows.ConvertAll(row => (row.Id, AuditEntry.Parser.ParseFrom(row.Body)));
    }

    /// <param name="detail">Never a subject's values, because the log outlasts an erasure.</param>
    internal Task<int> AddAsync(
        DbConnection connection, string caller, string action, string resource, string detail = "")
    {
        var entry = new AuditEntry
        {
            Time = clock.GetUtcNow().ToTimestamp(),
            Caller = caller,
            Action = action,
            Resource = resource,
            Detail = detail,
        };
        return connection.ExecuteAsync(
            "INSERT INTO audit_entries (body) VALUES (@body)", new { body = entry.ToByteArray() });
    }
}

/// <summary>An entry to be added with a change, whose resource it names.</summary>
public sealed record AuditedAct(string Caller, string Action, string Detail = "");
