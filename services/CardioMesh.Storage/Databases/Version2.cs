using System.Data.Common;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Databases;

/// <summary>Adds chunks, corrections, the states of results, and what each firing reads.</summary>
internal static class Version2
{
    private const int RowsPerRead = 100;

    public static async Task ApplyAsync(Database database, DbConnection connection)
    {
        await connection.ExecuteAsync(Tables(database), commandTimeout: 0);
        await RekeyFiringsAsync(connection);
        await ListResultsAsync(connection);
    }

    private static string Tables(Database sql) =>
        $"""
        -- Counts the changes of its plan that open recordings have yet to follow. Each must, to learn of this format.
        ALTER TABLE studies ADD COLUMN plan_changes BIGINT NOT NULL DEFAULT 0;
        UPDATE studies SET plan_changes = 1;

        -- Batches now lie in the order of their key, so that packing reads and frees whole pages. Moving the earlier
        -- ones would keep a large store from serving, so they stay where they are until they are packed.
        ALTER TABLE batches RENAME TO format_1_batches;
        CREATE TABLE batches (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            sequence BIGINT NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source, sequence)){sql.ByKey};
        CREATE VIEW keyed_batches AS SELECT * FROM format_1_batches UNION ALL SELECT * FROM batches;

        -- A log without an index, in which each of a source's batches points to the one before.
        CREATE TABLE landings (
            id INTEGER PRIMARY KEY,
            recording_id BIGINT NOT NULL,
            sequence BIGINT NOT NULL,
            previous BIGINT,
            body {sql.Bytes} NOT NULL);
        CREATE TABLE landing_chains (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            since BIGINT NOT NULL,
            first_id BIGINT NOT NULL,
            last_id BIGINT NOT NULL,
            first_sequence BIGINT NOT NULL,
            last_sequence BIGINT NOT NULL,
            PRIMARY KEY (recording_id, source)){sql.ByKey};

        -- A row is one part of a Chunk, under a ChunkSeal. Format 1's batches are packed into these in the background.
        CREATE TABLE chunks (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            last_sequence BIGINT NOT NULL,
            part {sql.Text} NOT NULL,
            first_sequence BIGINT NOT NULL,
            start_time DOUBLE PRECISION NOT NULL,
            end_time DOUBLE PRECISION NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source, last_sequence, part));

        -- The plans that recordings were closed under.
        CREATE TABLE plans (
            etag {sql.Text} PRIMARY KEY,
            body {sql.Bytes} NOT NULL);

        ALTER TABLE subjects ADD COLUMN withdrawn INTEGER NOT NULL DEFAULT 0;

        -- There is now a row for each firing that a recording calls for, and done is 2 for a live rule at rest.
        ALTER TABLE due_analyses ADD COLUMN recording_id BIGINT NOT NULL DEFAULT 0;
        ALTER TABLE due_analyses ADD COLUMN rule {sql.Text} NOT NULL DEFAULT '';
        ALTER TABLE due_analyses ADD COLUMN reads_until DOUBLE PRECISION NOT NULL DEFAULT 0;
        ALTER TABLE due_analyses ADD COLUMN traits INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE due_analyses ADD COLUMN redo INTEGER NOT NULL DEFAULT 0;
        ALTER TABLE due_analyses ADD COLUMN running_until BIGINT NOT NULL DEFAULT 0;
        UPDATE due_analyses SET recording_id = COALESCE((SELECT id FROM recordings WHERE name = recording), 0);

        -- The summaries of a recording's parts. Each goes with the firing that made it, and serves its whole rule.
        CREATE TABLE part_summaries (
            recording_id BIGINT NOT NULL,
            rule {sql.Text} NOT NULL,
            occasion {sql.Text} NOT NULL,
            reads_from DOUBLE PRECISION NOT NULL,
            reads_until DOUBLE PRECISION NOT NULL,
            method {sql.Text} NOT NULL,
            body {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, occasion, reads_from));

        -- What can change about each result in events. The state is a ResultState, and the approval an Approval.
        CREATE TABLE results (
            study {sql.Text} NOT NULL,
            position BIGINT NOT NULL,
            recording_id BIGINT NOT NULL,
            occasion {sql.Text} NOT NULL,
            failed INTEGER NOT NULL,
            state INTEGER NOT NULL,
            superseded_by {sql.Text},
            approval {sql.Bytes},
            PRIMARY KEY (study, position));
        CREATE INDEX results_of_firing ON results (recording_id, occasion);

        -- An event stays under the name that its recording had, and this finds it when the new owner is erased.
        CREATE TABLE moved_events (
            study {sql.Text} NOT NULL,
            position BIGINT NOT NULL,
            recording_id BIGINT NOT NULL,
            PRIMARY KEY (study, position));

        -- Live output is an event that only points to its batch. It has no position until its commit is past.
        CREATE TABLE unplaced_events (
            id {sql.GeneratedId},
            study {sql.Text} NOT NULL,
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            sequence BIGINT NOT NULL);
        CREATE TABLE derived_events (
            study {sql.Text} NOT NULL,
            position BIGINT NOT NULL,
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            sequence BIGINT NOT NULL,
            PRIMARY KEY (study, position)){sql.ByKey};
        CREATE INDEX derived_events_of_recording ON derived_events (recording_id, position);

        CREATE TABLE corrections (
            id {sql.GeneratedId},
            subject {sql.Text} NOT NULL,
            recording_id BIGINT,
            request_id {sql.Text},
            undoes BIGINT,
            body {sql.Bytes} NOT NULL);
        CREATE INDEX corrections_of_subject ON corrections (subject, id);
        CREATE INDEX corrections_of_request ON corrections (request_id);
        CREATE INDEX corrections_undone ON corrections (undoes);

        -- The position is a LivePosition. A live rule that has none starts again from its first sample.
        ALTER TABLE live_progress ADD COLUMN position {sql.Bytes};
        CREATE TABLE live_checkpoints (
            recording_id BIGINT NOT NULL,
            source {sql.Text} NOT NULL,
            number BIGINT NOT NULL,
            through DOUBLE PRECISION NOT NULL,
            state {sql.Bytes} NOT NULL,
            body {sql.Bytes} NOT NULL,
            position {sql.Bytes} NOT NULL,
            PRIMARY KEY (recording_id, source, number));
        """;

    /// <summary>Format 1 kept a row for each version of a rule. The last one stands for the firing.</summary>
    private static async Task RekeyFiringsAsync(DbConnection connection)
    {
        await foreach (var (id, recording, body) in RowsAsync(
            connection, "SELECT id, recording, body FROM due_analyses WHERE id > @after ORDER BY id", study: null))
        {
            var order = Result.Parser.ParseFrom(body);
            order.Inputs.Clear();
            var (key, until) = (Occasion.KeyOf(order), Occasion.ReadsUntil(order));
            var readsSubject = order.Rule.Analysis is not
                ({ Kinetics: not null } or { Mng: not null } or { Tilt: not null } or { Beats: not null });
            var traits = (int)(readsSubject ? SubjectTraits.All : SubjectTraits.None);
            await connection.ExecuteAsync(
                """
                DELETE FROM due_analyses WHERE recording = @recording AND occasion = @key AND id < @id;
                UPDATE due_analyses
                SET occasion = @key, rule = @rule, reads_until = @until, traits = @traits, body = @body WHERE id = @id
                """,
                new { id, recording, key, rule = order.Rule.Id, until, traits, body = order.ToByteArray() });
        }
    }

    /// <summary>Every result is current, but for one whose rule was replaced by another of the same analysis.</summary>
    private static async Task ListResultsAsync(DbConnection connection)
    {
        foreach (var study in await connection.QueryAsync<string>("SELECT name FROM studies"))
        {
            var latest = new Dictionary<(string, string, Analysis.OptionsOneofCase?), long>();
            await foreach (var (position, recording, body) in RowsAsync(
                connection,
                """
                SELECT position, recording, body FROM events
                WHERE study = @study AND kind = 'result' AND position > @after ORDER BY position
                """,
                study))
            {
                var result = WatchResponse.Parser.ParseFrom(body).Result;
                var (key, failed) = (Occasion.KeyOf(result), result.Failure is null ? 0 : 1);
                var firing = (recording, key, result.Rule.Analysis?.OptionsCase);
                var earlier = latest.GetValueOrDefault(firing);
                latest[firing] = position;
                await connection.ExecuteAsync(
                    """
                    INSERT INTO results (study, position, recording_id, occasion, failed, state)
                    SELECT @study, @position, id, @key, @failed, 1 FROM recordings WHERE name = @recording;
                    UPDATE results SET state = 3, superseded_by = @name WHERE study = @study AND position = @earlier
                    """,
                    new { study, position, recording, key, failed, earlier, name = result.Name });
            }
        }
    }

    /// <summary>A page at a time, because the connection cannot write while it reads.</summary>
    private static async IAsyncEnumerable<(long Key, string Recording, byte[] Body)> RowsAsync(
        DbConnection connection, string query, string? study)
    {
        for (var (after, hasMore) = (0L, true); hasMore;)
        {
            var page = await connection.QueryAsync<(long Key, string Recording, byte[] Body)>(
                $"{query} LIMIT {RowsPerRead}", new { after, study });
            hasMore = false;
            foreach (var row in page)
            {
                (after, hasMore) = (row.Key, true);
                yield return row;
            }
        }
    }
}
