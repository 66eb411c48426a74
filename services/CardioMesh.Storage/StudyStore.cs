using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

public sealed class StudyStore(Sql sql)
{
    private readonly ResourceTable<Study> table = new(sql, "studies", Study.Parser);

    public async Task<Study> CreateAsync(Study study, string requestId) =>
        await sql.WriteAsync(
            "INSERT INTO studies (name, request_id, body) VALUES (@name, @requestId, @body) ON CONFLICT DO NOTHING",
            new { name = study.Name, requestId, body = study.ToByteArray() })
            ? study
            : await table.GetIfCreatedByAsync(ResourceName.ParseStudy(study.Name), requestId);

    public Task<Study> GetAsync(ResourceName name) => table.GetAsync(name);

    /// <param name="only">The one study to list, unless null.</param>
    public Task<IReadOnlyList<Study>> ListAsync(ResourceName? only, string afterName, int count) =>
        table.ListAsync(null, afterName, count, only?.ToString(), "AND name = @scope");

    public Task<Study> UpdateAsync(ResourceName name, Action<Study> change) => table.UpdateAsync(name, change);
}
