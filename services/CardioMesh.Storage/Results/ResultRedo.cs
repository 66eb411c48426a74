using System.Diagnostics;
using CardioMesh.Core.Results;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Results;

/// <summary>Has a result redone because somebody asks, although nothing that it read has changed.</summary>
public sealed class ResultRedo(Sql sql, ScheduleWriter schedules, AuditLog audit)
{
    /// <summary>Does nothing unless the result is current.</summary>
    public Task RequestAsync(ResultName name, string caller)
    {
        var traceparent = Activity.Current?.Id;
        return sql.WriteAsync(async connection =>
        {
            var (recordingId, key) = await connection.QuerySingleOrDefaultAsync<(long, string?)>(
                $"""
                SELECT recording_id, occasion FROM results
                WHERE study = @study AND position = @position AND state = {ResultState.Current:D}
                """,
                new { study = $"{name.Recording.Study}", position = name.Id });
            var firing = new { recording = $"{name.Recording}", key };
            if (key is null || !await schedules.OutdateAsync(
                connection, "recording = @recording AND occasion = @key", firing, traceparent))
            {
                return false;
            }

            await PartSummaries.DropAsync(connection, recordingId, key);
            return await audit.AddAsync(connection, caller, "redo-result", $"{name}") > 0;
        });
    }
}
