using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage.Outlines;

/// <summary>
/// The outlines of one source. Those of level 1 stand for batches, and each further level for the last.
/// </summary>
internal sealed class OutlineTable(Sql sql, long id, string source)
{
    private const string OfSource = "FROM outlines WHERE recording_id = @id AND source = @source";

    public Task<int> TopLevelAsync() => sql.ScalarAsync<int>($"SELECT MAX(level) {OfSource}", new { id, source });

    /// <summary>The last batch that a level covers, or 0.</summary>
    public Task<long> ReachAsync(int level) =>
        sql.ScalarAsync<long>(
            $"SELECT last_sequence {OfSource} AND level = @level ORDER BY first_sequence DESC LIMIT 1",
            new { id, source, level });

    /// <summary>The outlines that start within a run of batches, in order.</summary>
    public async Task<List<Outline>> ReadAsync(int level, long first, long last, int count = int.MaxValue)
    {
        var rows = await sql.QueryAsync<(long First, long Last, double Start, double End, byte[] Body)>(
            $"""
            SELECT first_sequence, last_sequence, start_time, end_time, body {OfSource}
            AND level = @level AND first_sequence BETWEEN @first AND @last ORDER BY first_sequence LIMIT @count
            """,
            new { id, source, level, first, last, count });
        return rows.ConvertAll(
            row => new Outline(row.First, row.Last, row.Start, row.End, Batch.Parser.ParseFrom(row.Body)));
    }

    /// <summary>What the finest outlines say of some batches, as far as they reach.</summary>
    public async Task<List<BatchRun>> RunsAsync(long first, long last)
    {
        var rows = await sql.QueryAsync<(long First, long Last, double Start, double End)>(
            $"""
            SELECT first_sequence, last_sequence, start_time, end_time {OfSource}
            AND level = 1 AND last_sequence >= @first AND first_sequence <= @last ORDER BY first_sequence
            """,
            new { id, source, first, last });
        return rows.ConvertAll(
            row => new BatchRun(Math.Max(row.First, first), Math.Min(row.Last, last), row.Start, row.End));
    }

    /// <summary>
    /// Two servers that build the same outline build it alike. None is added of batches that have been erased or
    /// taken back meanwhile.
    /// </summary>
    public Task AddAsync(int level, Outline outline)
    {
        var (first, last, start, end, samples) = outline;
        return sql.WriteAsync(
            """
            INSERT INTO outlines SELECT id, @source, @level, @first, @last, @start, @end, @body
            FROM recordings WHERE id = @id AND EXISTS (
                SELECT 1 FROM batches WHERE recording_id = @id AND source = @source AND sequence = @last)
            ON CONFLICT DO NOTHING
            """,
            new { id, source, level, first, last, start, end, body = samples.ToByteArray() });
    }
}
