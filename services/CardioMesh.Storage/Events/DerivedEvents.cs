using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage.Events;

/// <summary>Reads live output as events. They hold no samples, but point to the batches.</summary>
public sealed class DerivedEvents(Sql sql, BatchFinder packed)
{
    private const int MaxBytes = 3 << 20;

    /// <summary>Those after one position and up to another, in order.</summary>
    /// <returns>
    /// They leave out a batch that a replay has taken back. None is missing up to the position returned.
    /// </returns>
    internal async Task<(List<StoredEvent> Events, long Through)> ReadAsync(
        ResourceName parent, string? site, long after, long through, int count)
    {
        var scope = parent.IsStudy ? "study = @name"
            : parent.IsRecording ? "name = @name"
            : "name > @first AND name < @end";
        var (first, end) = ($"{parent}/", $"{parent}0");
        var rows = await sql.ReadAsync(async connection =>
        {
            var bytes = 0;
            return await connection.QueryUnbufferedAsync<Row>(
                $"""
                SELECT position, id, name, derived.source, derived.sequence, batches.body
                FROM derived_events AS derived JOIN recordings ON id = derived.recording_id
                LEFT JOIN batches USING (recording_id, source, sequence)
                WHERE {scope} AND position > @after AND position <= @through {(site is null ? "" : SubjectStore.OfSite)}
                ORDER BY position LIMIT @count
                """,
                new { name = $"{parent}", first, end, scope = site, after, through, count })
                .TakeWhile(row => (bytes += row.Body?.Length ?? 0) - (row.Body?.Length ?? 0) < MaxBytes)
                .ToListAsync();
        });
        var events = new List<StoredEvent>();
        foreach (var row in rows)
        {
            var recording = new StoredRecording(row.Id, Revision: 0, new() { Name = row.Name });
            var batch = row.Body is null
                ? await packed.FindAsync(recording, row.Source, row.Sequence, last: long.MaxValue)
                : Batch.Parser.ParseFrom(row.Body);
            events.AddRange(batch is null ? [] : [new(row.Position, new() { Recording = row.Name, Derived = batch })]);
        }

        return (events, rows is [.., var last] ? last.Position : through);
    }

    private sealed record Row
    {
        public long Position { get; init; }
        public long Id { get; init; }
        public required string Name { get; init; }
        public required string Source { get; init; }
        public long Sequence { get; init; }
        public byte[]? Body { get; init; }
    }
}
