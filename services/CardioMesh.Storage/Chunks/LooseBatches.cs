using System.Data.Common;
using CardioMesh.Storage.Databases;
using Dapper;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Where batches lie until they are packed. An engine reads and writes a whole page for each place that a commit
/// touches, so a sender's batches land at the end of one log, chained to each other. The others lie in a table by their
/// key.
/// </summary>
public sealed class LooseBatches(Sql sql, TimeProvider clock)
{
    private const string OfSource = "recording_id = @id AND source = @source";
    private const int RowsPerDelete = 4000;

    /// <summary>A chain that is older holds up the log, because its source is slow or has stopped.</summary>
    private static readonly TimeSpan OldestChain = TimeSpan.FromMinutes(10);

    /// <summary>
    /// Begins a query with the table <c>loose (sequence, body)</c>, given the names of its parameters.
    /// </summary>
    internal static string With(string id, string source, string from, string to) => $"""
        WITH RECURSIVE chain (id) AS (
            SELECT last_id FROM landing_chains
            WHERE recording_id = {id} AND source = {source} AND first_sequence <= {to}
            UNION ALL SELECT (SELECT previous FROM landings WHERE landings.id = chain.id AND sequence > {from})
            FROM chain WHERE id IS NOT NULL),
        landed (sequence, body) AS (
            SELECT {OfLanding("sequence")}, {OfLanding("body")} FROM chain
            WHERE {OfLanding("sequence")} BETWEEN {from} AND {to}),
        loose (sequence, body) AS (
            SELECT sequence, body FROM keyed_batches
            WHERE recording_id = {id} AND source = {source} AND sequence BETWEEN {from} AND {to}
            UNION ALL SELECT sequence, body FROM landed)
        """;

    /// <summary>The statements that delete the keyed batches that meet a condition.</summary>
    internal static string Deleting(string condition) =>
        $"DELETE FROM format_1_batches WHERE {condition}; DELETE FROM batches WHERE {condition}";

    /// <summary>Removes a source's first batches, unless any has been packed, taken back or erased already.</summary>
    internal static async Task<bool> TryRemoveAsync(
        DbConnection connection, long id, string source, long first, long last)
    {
        // Packing takes batches from the front and a replay from the back, so the ends tell.
        var run = new { id, source, first, last };
        var hasBothEnds = await connection.ExecuteScalarAsync<bool>($"SELECT {Has("@first")} AND {Has("@last")}", run);
        if (hasBothEnds)
        {
            await UnchainAsync(connection, id, source, keptFrom: last + 1);
            await connection.ExecuteAsync(Deleting($"{OfSource} AND sequence BETWEEN @first AND @last"), run);
        }

        return hasBothEnds;

        static string Has(string sequence) => $"""
            EXISTS (
                SELECT 1 FROM keyed_batches WHERE {OfSource} AND sequence = {sequence} UNION ALL
                SELECT 1 FROM landing_chains WHERE {OfSource} AND {sequence} BETWEEN first_sequence AND last_sequence)
            """;
    }

    /// <summary>The first and the last, or 0.</summary>
    internal async Task<(long First, long Last)> RangeAsync(long id, string source) =>
        (await sql.QueryAsync<(long, long)>(
            $"""
            SELECT COALESCE(MIN(low), 0), COALESCE(MAX(high), 0) FROM (
                SELECT MIN(sequence) AS low, MAX(sequence) AS high FROM keyed_batches WHERE {OfSource}
                UNION ALL SELECT first_sequence, last_sequence FROM landing_chains WHERE {OfSource}) AS ranges
            """,
            new { id, source }))[0];

    /// <summary>The next recording that has any, or 0.</summary>
    internal Task<long> NextRecordingAsync(long after) =>
        sql.ScalarAsync<long>(
            """
            SELECT MIN(id) FROM (
                SELECT MIN(recording_id) AS id FROM format_1_batches WHERE recording_id > @after
                UNION ALL SELECT MIN(recording_id) FROM batches WHERE recording_id > @after
                UNION ALL SELECT MIN(recording_id) FROM landing_chains WHERE recording_id > @after) AS firsts
            """,
            new { after });

    /// <summary>Deletes the start of the log, as far as no chain reaches into it.</summary>
    internal async Task TrimLogAsync(CancellationToken cancellationToken)
    {
        var old = await sql.QueryAsync<(long Id, string Source)>(
            "SELECT recording_id, source FROM landing_chains WHERE since < @since",
            new { since = (clock.GetUtcNow() - OldestChain).ToUnixTimeSeconds() });
        foreach (var some in old.Chunk(8))
        {
            cancellationToken.ThrowIfCancellationRequested();
            await Task.WhenAll(some.Select(chain => sql.WriteAsideAsync(async connection =>
            {
                await sql.LockRecordingAsync(connection, chain.Id);
                return await UnchainAsync(connection, chain.Id, chain.Source, keptFrom: 0);
            })));
        }

        // The delete finds the oldest chain again, because only in its own view is no landing without its chain.
        const string Chained = "(SELECT COALESCE(MIN(first_id), 9223372036854775807) FROM landing_chains)";
        const string Next = $"SELECT MIN(id) FROM landings WHERE id >= @from AND id < {Chained}";
        const string Delete = $"DELETE FROM landings WHERE id >= @from AND id < @from + @count AND id < {Chained}";
        for (var from = 0L; (from = await sql.ScalarAsync<long>(Next, new { from })) > 0; from += RowsPerDelete)
        {
            cancellationToken.ThrowIfCancellationRequested();
            await sql.WriteAsideAsync(
                connection => connection.ExecuteAsync(Delete, new { from, count = RowsPerDelete }));
        }
    }

    // A join could be planned as a pass over the whole log.
    private static string OfLanding(string column) => $"(SELECT {column} FROM landings WHERE landings.id = chain.id)";

    /// <summary>Ends a source's chain, and files the batches that are still needed by their key.</summary>
    private static Task<int> UnchainAsync(DbConnection connection, long id, string source, long keptFrom) =>
        connection.ExecuteAsync(
            $"""
            {With("@id", "@source", "@keptFrom", "@end")}
            INSERT INTO batches SELECT @id, @source, sequence, body FROM landed;
            DELETE FROM landing_chains WHERE {OfSource}
            """,
            new { id, source, keptFrom, end = long.MaxValue });
}
