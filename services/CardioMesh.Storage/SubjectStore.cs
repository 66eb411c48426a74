using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Storage;

/// <summary>
/// Subjects. A name belongs to one site for ever: the site cannot change, and an erased name is not reused.
/// </summary>
public sealed class SubjectStore(Sql sql)
{
    /// <summary>Narrows a table that has the column <c>subject</c> to the site <c>@scope</c>.</summary>
    internal const string OfSite =
        "AND EXISTS (SELECT 1 FROM subjects AS s WHERE s.name = subject AND s.site = @scope)";

    private readonly ResourceTable<Subject> table = new(sql, "subjects", Subject.Parser);

    public async Task<Subject> CreateAsync(Subject subject, string requestId)
    {
        var name = ResourceName.ParseSubject(subject.Name);
        var body = subject.ToByteArray();
        if (await sql.WriteAsync(
            """
            INSERT INTO subjects (name, request_id, study, site, body)
            SELECT @name, @requestId, @study, @site, @body
            WHERE NOT EXISTS (SELECT 1 FROM erased_subjects WHERE name = @name)
            ON CONFLICT DO NOTHING
            """,
            new { name = subject.Name, requestId, study = $"{name.Study}", site = subject.Site, body }))
        {
            return subject;
        }

        return await FindSiteAsync(name) is null
            ? throw new RefusalException(
                StatusCode.FailedPrecondition, "SUBJECT_ERASED", $"{name} was erased, and its id cannot be used again.")
            : await table.GetIfCreatedByAsync(name, requestId);
    }

    public Task<Subject> GetAsync(ResourceName name) => table.GetAsync(name);

    /// <summary>Null where there is no such subject, and empty where it has no site.</summary>
    public Task<string?> FindSiteAsync(ResourceName name) =>
        sql.ScalarAsync<string>("SELECT site FROM subjects WHERE name = @name", new { name = name.ToString() });

    /// <param name="site">Only this site's, unless null.</param>
    public Task<IReadOnlyList<Subject>> ListAsync(ResourceName study, string? site, string afterName, int count) =>
        table.ListAsync(study, afterName, count, site, "AND site = @scope");

    public Task<Subject> UpdateAsync(ResourceName name, Action<Subject> change) => table.UpdateAsync(name, change);
}
