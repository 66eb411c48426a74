using Npgsql;

namespace CardioMesh.Storage.Databases;

/// <summary>Writes a commit group's recordings with one statement, and lands their batches with one copy.</summary>
internal static class PostgresRecordings
{
    // It gives a row for each write that won, and then one for each chain that grew. PostgreSQL would join the two by
    // comparing every pair, since it cannot know how many there are.
    private const string Revise = """
        WITH won AS (
            UPDATE recordings SET revision = recordings.revision + 1, body = write.body
            FROM unnest($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11) WITH ORDINALITY
                AS write (id, revision, body, source, sequence, keyed, subject, last, open, gaps, jumps, number)
            WHERE recordings.id = write.id AND recordings.revision = write.revision
            RETURNING write.id, source, sequence, keyed, write.subject, last, open, gaps, jumps, number),
        added AS (INSERT INTO batches SELECT id, source, sequence, keyed FROM won WHERE keyed IS NOT NULL),
        chained AS (
            INSERT INTO landing_chains
            SELECT id, source, (SELECT EXTRACT(EPOCH FROM now())::bigint), landing, landing, sequence, sequence
            FROM (
                SELECT id, source, sequence, nextval('landing_ids') AS landing FROM won
                WHERE source IS NOT NULL AND keyed IS NULL) AS landed
            ON CONFLICT (recording_id, source) DO UPDATE SET previous_id = landing_chains.last_id,
                last_id = excluded.last_id, last_sequence = excluded.last_sequence
            RETURNING recording_id, last_id, previous_id),
        counted AS (
            UPDATE subjects SET last_batch = GREATEST(last_batch, tally.last), last_open_batch = tally.open,
                gaps = subjects.gaps + tally.gaps, clock_jumps = clock_jumps + tally.jumps
            FROM (
                SELECT subject, MAX(last), MAX(open), SUM(gaps), SUM(jumps) FROM won
                WHERE subject IS NOT NULL GROUP BY subject) AS tally (subject, last, open, gaps, jumps)
            WHERE name = tally.subject)
        SELECT number, NULL, NULL FROM won UNION ALL SELECT recording_id, last_id, previous_id FROM chained
        """;

    public static void Write(NpgsqlConnection connection, IReadOnlyList<RecordingWrite> writes)
    {
        var landings = ReviseAll(connection, writes);
        if (landings.Count == 0)
        {
            return;
        }

        using var log = connection.BeginBinaryImport("COPY landings FROM STDIN (FORMAT BINARY)");
        foreach (var write in writes.Where(write => write is { Won: true, Lands: true }))
        {
            var (id, previous) = landings[write.Id];
            log.StartRow();
            log.Write(id);
            log.Write(write.Id);
            log.Write(write.Sequence);
            log.Write(previous);
            log.Write(write.Batch);
        }

        log.Complete();
    }

    /// <returns>By recording, its batch's place in the log and that of the one before.</returns>
    private static Dictionary<long, (long Id, long? Previous)> ReviseAll(
        NpgsqlConnection connection, IReadOnlyList<RecordingWrite> writes)
    {
        using var command = new NpgsqlCommand(Revise, connection)
        {
            Parameters =
            {
                Column(write => write.Id),
                Column(write => write.Revision),
                Column(write => write.Body),
                Column(write => write.Source),
                Column(write => write.Sequence),
                Column(write => write.Lands ? null : write.Batch),
                Column(write => write.Tally?.Subject),
                Column(write => write.Tally?.LastBatch ?? 0),
                Column(write => write.Tally?.LastOpenBatch ?? 0),
                Column(write => write.Tally?.NewGaps ?? 0),
                Column(write => write.Tally?.NewJumps ?? 0),
            },
        };
        var landings = new Dictionary<long, (long, long?)>(writes.Count);
        using var rows = command.ExecuteReader();
        while (rows.Read())
        {
            if (rows.IsDBNull(1))
            {
                writes[(int)rows.GetInt64(0) - 1].Won = true;
            }
            else
            {
                landings.Add(rows.GetInt64(0), (rows.GetInt64(1), rows.GetFieldValue<long?>(2)));
            }
        }

        return landings;

        NpgsqlParameter<T[]> Column<T>(Func<RecordingWrite, T> value) => new()
        {
            TypedValue = [.. writes.Select(value)],
        };
    }
}
