using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Studies, and the plans that their closed recordings keep. Every change of a plan is audited.</summary>
public sealed class StudyStore(Sql sql, AuditLog audit)
{
    private readonly ResourceTable<Study> table = new(sql, "studies", Study.Parser);

    public async Task<Study> CreateAsync(Study study, string requestId, string caller) =>
        WithEtag(await sql.WriteAsync(async connection =>
        {
            var isNew = await connection.ExecuteAsync(
                "INSERT INTO studies (name, request_id, body) VALUES (@name, @requestId, @body) ON CONFLICT DO NOTHING",
                new { name = study.Name, requestId, body = study.ToByteArray() }) > 0;
            await (isNew ? RecordChangeAsync(connection, new(), study, caller) : Task.CompletedTask);
            return isNew;
        })
            ? study
            : await table.GetIfCreatedByAsync(ResourceName.ParseStudy(study.Name), requestId));

    public async Task<Study> GetAsync(ResourceName name) => WithEtag(await table.GetAsync(name));

    /// <param name="only">The one study to list, unless null.</param>
    public async Task<IReadOnlyList<Study>> ListAsync(ResourceName? only, string afterName, int count) =>
        [.. (await table.ListAsync(null, afterName, count, only?.ToString(), "AND name = @scope")).Select(WithEtag)];

    public async Task<Study> UpdateAsync(ResourceName name, Action<Study> change, string caller) =>
        WithEtag(await table.UpdateAsync(
            name, change, (connection, before, after) => RecordChangeAsync(connection, before, after, caller)));

    /// <summary>A plan that a recording was closed under.</summary>
    public async Task<Plan?> FindPlanAsync(string etag) =>
        await sql.ScalarAsync<byte[]>("SELECT body FROM plans WHERE etag = @etag", new { etag }) is { } body
            ? Plan.Parser.ParseFrom(body)
            : null;

    /// <summary>
    /// The studies whose open recordings may not follow the plan yet, each with its count of changes.
    /// </summary>
    public async Task<IEnumerable<(ResourceName Study, long Changes)>> ReplannedAsync() =>
        (await sql.QueryAsync<(string Name, long Changes)>(
            "SELECT name, plan_changes FROM studies WHERE plan_changes > 0", null))
        .Select(row => (ResourceName.ParseStudy(row.Name), row.Changes));

    /// <summary>Notes that they all do, unless the plan has changed again.</summary>
    public Task MarkFollowedAsync(ResourceName study, long changes) =>
        sql.WriteAsync(
            "UPDATE studies SET plan_changes = 0 WHERE name = @name AND plan_changes = @changes",
            new { name = $"{study}", changes });

    internal static Task KeepPlanAsync(DbConnection connection, Plan plan) =>
        connection.ExecuteAsync(
            "INSERT INTO plans VALUES (@etag, @body) ON CONFLICT DO NOTHING",
            new { etag = plan.Etag(), body = plan.ToByteArray() });

    private static Study WithEtag(Study study)
    {
        study.PlanEtag = study.Plan.Etag();
        return study;
    }

    private async Task RecordChangeAsync(DbConnection connection, Study before, Study after, string caller)
    {
        if (before.Plan.Etag() != after.Plan.Etag())
        {
            await connection.ExecuteAsync(
                "UPDATE studies SET plan_changes = plan_changes + 1 WHERE name = @name", new { name = after.Name });
            await audit.AddAsync(
                connection, caller, AuditLog.ChangePlan, after.Name, before.Plan.DescribeChangeTo(after.Plan));
        }

        if (before.PlanLocked != after.PlanLocked)
        {
            await audit.AddAsync(connection, caller, after.PlanLocked ? "lock-plan" : "unlock-plan", after.Name);
        }
    }
}
