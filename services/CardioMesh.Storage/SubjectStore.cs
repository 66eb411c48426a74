using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

public sealed class SubjectStore(Sql sql)
{
    private readonly ResourceTable<Subject> table = new(sql, "subjects", Subject.Parser);

    public async Task<Subject> CreateAsync(Subject subject, string requestId) =>
        await sql.WriteAsync(
            """
            INSERT INTO subjects (name, request_id, site, body) VALUES (@name, @requestId, @site, @body)
            ON CONFLICT DO NOTHING
            """,
            new { name = subject.Name, requestId, site = subject.Site, body = subject.ToByteArray() })
            ? subject
            : await table.GetIfCreatedByAsync(ResourceName.ParseSubject(subject.Name), requestId);

    public Task<Subject> GetAsync(ResourceName name) => table.GetAsync(name);

    public Task<IReadOnlyList<Subject>> ListAsync(ResourceName study, string afterName, int count) =>
        table.ListAsync(study, afterName, count);

    public Task<Subject> UpdateAsync(ResourceName name, Action<Subject> change) => table.UpdateAsync(name, change);
}
