using System.Buffers;
using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Google.Protobuf;
using Grpc.Core;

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
            row => new Outline(row.First, row.Last, row.Start, row.End, Decode(row.Body)));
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
                SELECT 1 FROM keyed_batches WHERE recording_id = @id AND source = @source AND sequence = @last
                UNION ALL SELECT 1 FROM landing_chains WHERE recording_id = @id AND source = @source
                UNION ALL SELECT 1 FROM chunks WHERE recording_id = @id AND source = @source
                    AND last_sequence >= @last AND first_sequence <= @last)
            ON CONFLICT DO NOTHING
            """,
            new { id, source, level, first, last, start, end, body = Encode(samples) });
    }

    private static byte[] Encode(Batch samples)
    {
        var columns = new ArrayBufferWriter<byte>();
        var shell = new Batch { Markers = { samples.Markers } };
        foreach (var signal in samples.Channels)
        {
            shell.Channels.Add(new Signal { Name = signal.Name });
            columns.WriteDoubles([.. signal.Times]);
            columns.WriteDoubles([.. signal.Values]);
        }

        var whole = new ArrayBufferWriter<byte>();
        whole.WriteVarint(shell.CalculateSize());
        shell.WriteTo(whole);
        whole.Write(columns.WrittenSpan);
        return ChunkSeal.Seal(default, Chunk.Frame, whole.WrittenSpan);
    }

    private static Batch Decode(byte[] body)
    {
        // Format 1 stored a plain Batch, and no protobuf message begins with a seal's version.
        if (body is not [ChunkSeal.Version, ..])
        {
            return Batch.Parser.ParseFrom(body);
        }

        ReadOnlySpan<byte> bytes = ChunkSeal.IsWhole(default, Chunk.Frame, body)
            ? ChunkSeal.Open(default, Chunk.Frame, body)
            : throw new RefusalException(
                StatusCode.DataLoss, "CHUNK_DAMAGED", "A thinned copy of these samples is damaged. Restore a backup.");
        var length = (int)bytes.ReadVarint();
        var samples = Batch.Parser.ParseFrom(bytes[..length]);
        bytes = bytes[length..];
        foreach (var signal in samples.Channels)
        {
            signal.Times.Add(bytes.ReadDoubles());
            signal.Values.Add(bytes.ReadDoubles());
        }

        return samples;
    }
}
