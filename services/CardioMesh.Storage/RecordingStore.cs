using System.Data.Common;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Outlines;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Recordings and their batches. It is the referee when two writers hold the same recording.</summary>
public sealed class RecordingStore(
    Sql sql, RecordingChangeWriter changes, EventStore events, OutlineBacklog outlines, AuditLog audit)
{
    // Small enough to bound memory when every batch is at the size limit.
    private const int FewestPerRead = 32;

    private const int MostPerRead = 512;
    private const int BytesPerRead = 1 << 20;

    // Fewer batches than this, as in an ordinary live step, are sooner read than looked up.
    private const int FewestToIndex = 8;

    private const string OfBatches =
        "FROM batches WHERE recording_id = @id AND source = @source AND sequence BETWEEN @from AND @to";

    private readonly ResourceTable<Recording> table = new(sql, "recordings", Recording.Parser);

    /// <param name="act">Logged unless the recording was there already.</param>
    public async Task<Recording> CreateAsync(Recording recording, string requestId, AuditedAct? act = null)
    {
        var name = ResourceName.ParseRecording(recording.Name);
        return await sql.WriteAsync(async connection =>
            await connection.ExecuteAsync(
                """
                INSERT INTO recordings (name, subject, request_id, body)
                SELECT @name, name, @requestId, @body FROM subjects WHERE name = @subject
                ON CONFLICT DO NOTHING
                """,
                new { name = $"{name}", subject = $"{name.Subject}", requestId, body = recording.ToByteArray() }) > 0
            && (act is null || await audit.AddAsync(connection, act.Caller, act.Action, $"{name}", act.Detail) > 0))
            ? recording
            : await table.GetIfCreatedByAsync(name, requestId);
    }

    public async Task<StoredRecording> GetAsync(ResourceName name) =>
        await FindAsync(name) ?? throw RefusalException.NotFound(name.ToString());

    public async Task<StoredRecording?> FindAsync(ResourceName name)
    {
        var rows = await sql.QueryAsync<(long Id, long Revision, byte[] Body, string Site, long Withdrawn)>(
            """
            SELECT id, revision, recordings.body, site, withdrawn
            FROM recordings JOIN subjects ON subjects.name = subject WHERE recordings.name = @name
            """,
            new { name = name.ToString() });
        return rows is [var (id, revision, body, site, withdrawn)]
            ? new(id, revision, Recording.Parser.ParseFrom(body)) { Site = site, IsWithdrawn = withdrawn != 0 }
            : null;
    }

    /// <param name="site">Only this site's, unless null.</param>
    public Task<IReadOnlyList<Recording>> ListAsync(ResourceName parent, string? site, string afterName, int count) =>
        table.ListAsync(parent, afterName, count, site, SubjectStore.OfSite);

    /// <returns>
    /// The new revision, or null if another writer changed the recording first and nothing was stored.
    /// </returns>
    public async Task<StoredRecording?> TryCommitAsync(RecordingChange change)
    {
        var ((id, revision, _), after, _, batch) = change;
        var tally = SubjectTallies.UpdateFor(change);
        var write = new RecordingWrite(
            id, revision, change.Body, batch?.Source, batch?.Sequence ?? 0, batch?.ToByteArray(), tally);
        var traceparent = change.IsPlain ? null : Activity.Current?.Id;
        var dueForOutline = OutlineBacklog.DueAfter(change);
        await sql.WriteAsync(write, change.IsPlain ? null : WriteTheRestAsync);
        if (!write.Won)
        {
            return null;
        }

        var stored = change.Before with { Revision = revision + 1, Recording = after };
        if (dueForOutline is not null)
        {
            outlines.Add(stored, dueForOutline);
        }

        if (change.Live is not null || change.Schedule.Occasions is not null)
        {
            events.WakeWatchers();
        }

        return stored;

        Task WriteTheRestAsync(DbConnection connection) => changes.WriteAsync(connection, change, traceparent);
    }

    /// <summary>
    /// A source's batches from <paramref name="first"/> to <paramref name="last"/> inclusive, in order.
    /// </summary>
    public async IAsyncEnumerable<Batch> ReadBatchesAsync(
        StoredRecording recording,
        string source,
        long first,
        long last,
        [EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        for (var from = first; from <= last;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var to = await EndOfReadAsync(recording.Id, source, from, last);
            var bodies = await sql.QueryAsync<byte[]>(
                $"SELECT body {OfBatches} ORDER BY sequence", new { id = recording.Id, source, from, to });
            foreach (var body in bodies)
            {
                yield return Batch.Parser.ParseFrom(body);
            }

            from = to + 1;
        }
    }

    /// <summary>
    /// Those batches in consecutive runs, each with the times that it may hold, so that a reader can skip most runs.
    /// </summary>
    public async Task<List<BatchRun>> RunsAsync(StoredRecording recording, string source, long first, long last)
    {
        var index = new OutlineTable(sql, recording.Id, source);
        var runs = last - first < FewestToIndex ? [] : await index.RunsAsync(first, last);
        if ((runs is [.., var latest] ? latest.Last + 1 : first) is var uncovered && uncovered <= last)
        {
            runs.Add(new(uncovered, last, double.NegativeInfinity, double.PositiveInfinity));
        }

        return runs;
    }

    /// <summary>A query costs more than many short batches do, so as many are read at once as memory allows.</summary>
    private async ValueTask<long> EndOfReadAsync(long id, string source, long from, long last)
    {
        if (last - from < FewestPerRead)
        {
            return last;
        }

        var to = Math.Min(last, from + MostPerRead - 1);
        var longest = await sql.ScalarAsync<int>($"SELECT MAX(LENGTH(body)) {OfBatches}", new { id, source, from, to });
        return Math.Min(to, from + Math.Max(BytesPerRead / Math.Max(longest, 1), FewestPerRead) - 1);
    }
}
