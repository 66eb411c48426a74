using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Results;

/// <summary>One firing of one rule on one recording. It has at most one result that is not superseded.</summary>
/// <param name="Key">Unique within the recording.</param>
public sealed record Firing(long RecordingId, ResourceName Recording, string Key);

/// <summary>Takes results through their states. Their values are events, and never change.</summary>
public sealed class ResultStore(Sql sql, EventWriter events)
{
    private static readonly string OfFiring =
        $"recording_id = @RecordingId AND occasion = @Key AND state <> {ResultState.Superseded:D}";

    /// <summary>
    /// The result that a new one would replace. It may be under the name that the recording once had.
    /// </summary>
    public async Task<Result?> FindLatestAsync(Firing firing)
    {
        var body = await sql.ScalarAsync<byte[]>(
            $"SELECT body FROM results JOIN events USING (study, position) WHERE {OfFiring} ORDER BY position DESC",
            new { firing.RecordingId, firing.Key });
        return body is null ? null : WatchResponse.Parser.ParseFrom(body).Result;
    }

    /// <summary>Whether it came from this recording, and not from one that has moved and left the name free.</summary>
    public async Task<bool> IsOfAsync(Result result, StoredRecording recording) =>
        ResultName.Parse(result.Name) is var (name, position)
        && recording.Id == await sql.ScalarAsync<long>(
            "SELECT recording_id FROM results WHERE study = @study AND position = @position",
            new { study = $"{name.Study}", position });

    internal async Task AddAsync(DbConnection connection, Firing firing, Result result)
    {
        await events.AddResultAsync(connection, firing.Recording, result);
        await connection.ExecuteAsync(
            $"""
            UPDATE results SET state = {ResultState.Superseded:D}, superseded_by = @name, approval = NULL
            WHERE {OfFiring};
            INSERT INTO results (study, position, recording_id, occasion, failed, state)
            VALUES (@study, @position, @RecordingId, @Key, @failed, {ResultState.Current:D})
            """,
            new
            {
                firing.RecordingId,
                firing.Key,
                name = result.Name,
                study = $"{firing.Recording.Study}",
                position = ResultName.Parse(result.Name).Id,
                failed = result.Failure is null ? 0 : 1,
            });
        await SubjectTallies.CountFailuresAsync(connection, firing.Recording.Subject!);
    }

    /// <summary>Makes a result current again, because redoing it gave the same answer.</summary>
    internal async Task ConfirmAsync(DbConnection connection, Firing firing, string name)
    {
        const string OfResult = "WHERE study = @study AND position = @position";
        var result = new { study = $"{firing.Recording.Study}", position = ResultName.Parse(name).Id };
        var before = await connection.ExecuteScalarAsync<int>($"SELECT state FROM results {OfResult}", result);
        await connection.ExecuteAsync($"UPDATE results SET state = {ResultState.Current:D} {OfResult}", result);
        if ((ResultState)before == ResultState.Withdrawn)
        {
            await AnnounceAsync(connection, firing, name, ResultState.Current);
        }
    }

    internal async Task WithdrawAsync(DbConnection connection, Firing firing)
    {
        var standing = $"{OfFiring} AND state <> {ResultState.Withdrawn:D}";
        var of = new { firing.RecordingId, firing.Key };
        var withdrawn = await connection.QueryAsync<(string Recording, long Position)>(
            $"SELECT recording, position FROM results JOIN events USING (study, position) WHERE {standing}", of);
        await connection.ExecuteAsync($"UPDATE results SET state = {ResultState.Withdrawn:D} WHERE {standing}", of);
        foreach (var (recording, position) in withdrawn)
        {
            var name = new ResultName(ResourceName.ParseRecording(recording), position);
            await AnnounceAsync(connection, firing, $"{name}", ResultState.Withdrawn);
        }
    }

    private async Task AnnounceAsync(DbConnection connection, Firing firing, string result, ResultState state)
    {
        await events.AddAsync(
            connection, firing.Recording, new() { ResultChange = new() { Result = result, State = state } });
        await SubjectTallies.CountFailuresAsync(connection, firing.Recording.Subject!);
    }
}
