using System.Data.Common;
using System.Diagnostics;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Grpc.Core;

namespace CardioMesh.Storage;

/// <summary>
/// Subjects. A name belongs to one site for ever: the site cannot change, and an erased name is not reused.
/// </summary>
public sealed class SubjectStore(Sql sql, CorrectionStore corrections, ScheduleWriter schedules)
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

    /// <summary>Changes either the attributes or the withdrawal, and stores that as a correction.</summary>
    /// <param name="correction">Gets its values here. It is stored only if the subject changes.</param>
    public Task<Subject> CorrectAsync(ResourceName name, Action<Subject> change, NewCorrection correction)
    {
        var traceparent = Activity.Current?.Id;
        return table.UpdateAsync(name, change, async (connection, before, after) =>
        {
            var isWithdrawal = before.Withdrawn != after.Withdrawn;
            (correction.Value.Before, correction.Value.After) = (SettingOf(before), SettingOf(after));
            await corrections.AddAsync(connection, name, recordingId: null, correction);
            await (isWithdrawal
                ? SetWithdrawnAsync(connection, after)
                : schedules.OutdateAsync(
                    connection, name, before.Attributes.Differences(after.Attributes), traceparent));

            Setting SettingOf(Subject subject) => isWithdrawal
                ? new() { Withdrawn = subject.Withdrawn }
                : new() { Attributes = subject.Attributes ?? new() };
        });
    }

    /// <summary>A new revision makes a grain read its recording again, and so learn of it.</summary>
    private static Task<int> SetWithdrawnAsync(DbConnection connection, Subject subject) =>
        connection.ExecuteAsync(
            """
            UPDATE subjects SET withdrawn = @withdrawn WHERE name = @name;
            UPDATE recordings SET revision = revision + 1 WHERE name > @first AND name < @end
            """,
            new
            {
                withdrawn = subject.Withdrawn ? 1 : 0,
                name = subject.Name,
                first = $"{subject.Name}/",
                end = $"{subject.Name}0",
            });
}
