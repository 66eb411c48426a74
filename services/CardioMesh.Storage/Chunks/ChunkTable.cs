using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.V1;
using Dapper;
using Grpc.Core;

namespace CardioMesh.Storage.Chunks;

/// <summary>The chunks of one source. They hold its earlier batches, and the table of batches holds the rest.</summary>
internal sealed class ChunkTable(StoredRecording recording, string source)
{
    private const string OfSource = "FROM chunks WHERE recording_id = @id AND source = @source";

    private readonly long id = recording.Id;

    /// <summary>What the chunks say of some batches. A damaged one says nothing, so it is read and reported.</summary>
    public async Task<List<BatchRun>> RunsAsync(DbConnection connection, long first, long last) =>
    [
        .. from row in await connection.QueryAsync<(long First, long Last, double Start, double End, byte[] Body)>(
                $"""
                SELECT first_sequence, last_sequence, start_time, end_time, body {OfSource}
                AND part = '' AND last_sequence >= @first AND first_sequence <= @last ORDER BY last_sequence
                """,
                new { id, source, first, last })
           let run = new BatchRun(row.First, row.Last, row.Start, row.End)
           where ChunkSeal.IsWhole(run, Chunk.Frame, row.Body)
           select run with { First = Math.Max(run.First, first), Last = Math.Min(run.Last, last) },
    ];

    /// <summary>The batches of the first chunk that reaches a sequence number. Empty if none does.</summary>
    /// <param name="channels">Null for all.</param>
    /// <exception cref="RefusalException">The chunk is damaged.</exception>
    public async Task<List<Batch>> ReadAsync(DbConnection connection, long from, IReadOnlySet<string>? channels)
    {
        // Escaped names hold no quote.
        var parts = channels is null
            ? ""
            : $"AND part IN ({string.Join(", ", channels.Append(Chunk.Frame).Select(name => $"'{KeyOf(name)}'"))})";
        var rows = (await connection.QueryAsync<(long First, long Last, double Start, double End, string, byte[])>(
            $"""
            SELECT first_sequence, last_sequence, start_time, end_time, part, body {OfSource} {parts}
            AND last_sequence = (SELECT MIN(last_sequence) {OfSource} AND last_sequence >= @from)
            """,
            new { id, source, from })).AsList();
        if (rows is not [var any, ..])
        {
            return [];
        }

        var chunk = new Chunk(new(any.First, any.Last, any.Start, any.End), []);
        try
        {
            foreach (var (first, last, start, end, key, body) in rows)
            {
                var part = Uri.UnescapeDataString(key);
                chunk.Parts[part] = ChunkSeal.Open(new(first, last, start, end), part, body);
            }

            return chunk.Unpack(name => channels?.Contains(name) ?? true);
        }
        catch (InvalidDataException damage)
        {
            throw Damaged(any.First, any.Last, damage.Message);
        }
    }

    /// <summary>Does the compressing, so that a commit has only to store the rows.</summary>
    public Func<DbConnection, Task> PrepareInsert(Chunk chunk)
    {
        var (run, parts) = chunk;
        var rows = parts.Select(part => new
        {
            id,
            source,
            run.First,
            run.Last,
            run.Start,
            run.End,
            part = KeyOf(part.Key),
            body = ChunkSeal.Seal(run, part.Key, part.Value),
        }).ToList();
        return connection => connection.ExecuteAsync(
            "INSERT INTO chunks VALUES (@id, @source, @Last, @part, @First, @Start, @End, @body)", rows);
    }

    /// <returns>Whether any batch came after that one.</returns>
    public async Task<bool> DeleteAfterAsync(DbConnection connection, long kept)
    {
        List<Batch> straddling;
        try
        {
            straddling = (await ReadAsync(connection, kept + 1, null)).FindAll(batch => batch.Sequence <= kept);
        }
        catch (RefusalException)
        {
            // Throwing would fail the whole commit group. The damaged chunk stays, and every reader reports it.
            straddling = [];
            kept = await connection.ExecuteScalarAsync<long>(
                $"SELECT MIN(last_sequence) {OfSource} AND last_sequence > @kept", new { id, source, kept });
        }

        var deleted = await connection.ExecuteAsync(
            $"DELETE {OfSource} AND last_sequence > @kept", new { id, source, kept });
        await (straddling.Count > 0 ? PrepareInsert(ChunkBuilder.Pack(straddling))(connection) : Task.CompletedTask);
        return deleted > 0;
    }

    public RefusalException Damaged(long first, long last, string how) => new(
        StatusCode.DataLoss,
        "CHUNK_DAMAGED",
        $"The chunk with batches {first} to {last} of '{source}' in {recording.Recording.Name} is damaged: {how}. "
        + "Restore the store from a backup.");

    // PostgreSQL's text cannot hold every character that a channel's name can.
    private static string KeyOf(string part) => Uri.EscapeDataString(part);
}
