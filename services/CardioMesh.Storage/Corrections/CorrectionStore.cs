using System.Data.Common;
using System.Globalization;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Storage.Corrections;

/// <summary>A correction that is about to be stored, which gives it its name and its time.</summary>
public sealed record NewCorrection(Correction Value, string RequestId = "");

/// <summary>
/// The history of corrections. Each is added in the transaction of its change, with an audit entry that leaves its
/// values out, so that they go when the subject is erased.
/// </summary>
public sealed class CorrectionStore(Sql sql, AuditLog audit, TimeProvider clock)
{
    /// <summary>The refusal of an undo whose correction no longer gives the present value.</summary>
    public static RefusalException ChangedSince() => RefusalException.Conflict(
        "CHANGED_SINCE", "What this correction set has changed again since. Undo the later correction first.");

    public static (ResourceName Subject, long Id) Parse(string name) =>
        name.Split('/') is [.. var subject, "corrections", var last]
        && long.TryParse(last, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
            ? (ResourceName.ParseSubject(string.Join('/', subject)), id)
            : throw RefusalException.BadOption(
                "name", "A correction's name is its subject's name, then /corrections/ and a number.");

    /// <exception cref="RefusalException">The name is malformed, or there is no such correction.</exception>
    public async Task<Correction> GetAsync(string name)
    {
        var (subject, id) = Parse(name);
        return await ReadAsync("id = @id AND subject = @subject", new { id, subject = $"{subject}" }) is [var found]
            ? found.Correction
            : throw RefusalException.NotFound(name);
    }

    public async Task<Correction?> FindUndoAsync(string name) =>
        (await ReadAsync("undoes = @id", new { id = Parse(name).Id })).Select(row => row.Correction).FirstOrDefault();

    /// <summary>What this caller's earlier request with this id made, anywhere in the study.</summary>
    public async Task<Correction?> FindByRequestAsync(ResourceName study, string caller, string requestId) =>
        (await ReadAsync(
            "request_id = @requestId AND subject > @first AND subject < @end",
            new { requestId, first = $"{study}/", end = $"{study}0" }))
        .Select(row => row.Correction)
        .FirstOrDefault(correction => correction.Caller == caller);

    /// <param name="site">Only this site's, unless null.</param>
    public Task<List<(long Id, Correction Correction)>> ListAsync(
        ResourceName parent, string? site, long after, int count)
    {
        var scope = parent.IsStudy ? "subject > @first AND subject < @end"
            : parent.IsRecording
                ? "subject = @subject AND recording_id = (SELECT id FROM recordings WHERE name = @name)"
            : "subject = @subject";
        return ReadAsync(
            $"{scope} {(site is null ? "" : SubjectStore.OfSite)} AND id > @after ORDER BY id LIMIT @count",
            new
            {
                name = $"{parent}",
                subject = $"{parent.Subject}",
                first = $"{parent}/",
                end = $"{parent}0",
                scope = site,
                after,
                count,
            });
    }

    /// <summary>Approves a current result, or takes an approval back.</summary>
    /// <returns>False, and nothing is stored, if the recording has no such result.</returns>
    public Task<bool> TryReviewAsync(StoredRecording recording, NewCorrection correction)
    {
        var (name, review) = (ResourceName.ParseRecording(recording.Recording.Name), correction.Value.After.Review);
        var approval = new Approval { Reviewer = correction.Value.Caller, Time = clock.GetUtcNow().ToTimestamp() };
        var change = review.Approved
            ? $"approval = @approval WHERE approval IS NULL AND state = {ResultState.Current:D}"
            : "approval = NULL WHERE approval IS NOT NULL";
        correction.Value.Before = new() { Review = new(review) { Approved = !review.Approved } };
        return sql.WriteAsync(async connection =>
            await connection.ExecuteAsync(
                $"UPDATE results SET {change} AND study = @study AND position = @position AND recording_id = @id",
                new
                {
                    study = $"{name.Study}",
                    position = review.ResultId,
                    id = recording.Id,
                    approval = approval.ToByteArray(),
                }) > 0
            && await AddAsync(connection, name, recording.Id, correction) > 0);
    }

    /// <param name="resource">The subject or the recording, under its name after the correction.</param>
    internal async Task<int> AddAsync(
        DbConnection connection, ResourceName resource, long? recordingId, NewCorrection correction)
    {
        var (value, requestId) = correction;
        value.CreateTime = clock.GetUtcNow().ToTimestamp();
        var id = await connection.ExecuteScalarAsync<long>(
            """
            INSERT INTO corrections (subject, recording_id, request_id, undoes, body)
            VALUES (@subject, @recordingId, @requestId, @undoes, @body) RETURNING id
            """,
            new
            {
                subject = $"{resource.Subject}",
                recordingId,
                requestId = requestId is "" ? null : requestId,
                undoes = value.Undoes is "" ? (long?)null : Parse(value.Undoes).Id,
                body = new Correction(value) { Undoes = "" }.ToByteArray(),
            });
        (value.Name, value.Recording) = (NameOf($"{resource.Subject}", id), resource.IsRecording ? $"{resource}" : "");
        var action = value.Undoes is "" ? "correct" : "undo-correction";
        return await audit.AddAsync(
            connection, value.Caller, action, $"{resource}", $"{KindOf(value)}, correction {id}");
    }

    private static string KindOf(Correction correction) => correction.After.Attributes is { } attributes
        ? string.Join(
            " and ", attributes.FieldsThatDifferFrom(correction.Before.Attributes).Select(field => field.Name))
        : Setting.Descriptor.FindFieldByNumber((int)correction.After.ValueCase).Name;

    private static string NameOf(string subject, long? id) => id is null ? "" : $"{subject}/corrections/{id}";

    /// <summary>Names are put together here, because they change when a recording moves.</summary>
    private async Task<List<(long Id, Correction Correction)>> ReadAsync(string condition, object parameters)
    {
        var rows = await sql.QueryAsync<(long Id, string Subject, byte[] Body, long? Undoes, long? Undo, string? Of)>(
            $"""
            SELECT id, subject, body, undoes,
                (SELECT MIN(later.id) FROM corrections AS later WHERE later.undoes = corrections.id),
                (SELECT name FROM recordings WHERE recordings.id = corrections.recording_id)
            FROM corrections WHERE {condition}
            """,
            parameters);
        return rows.ConvertAll(row => (row.Id, new Correction(Correction.Parser.ParseFrom(row.Body))
        {
            Name = NameOf(row.Subject, row.Id),
            Recording = row.Of ?? "",
            Undoes = NameOf(row.Subject, row.Undoes),
            UndoneBy = NameOf(row.Subject, row.Undo),
        }));
    }
}
