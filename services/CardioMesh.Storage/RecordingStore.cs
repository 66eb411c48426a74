using System.Data.Common;
using System.Diagnostics;
using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Outlines;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Recordings and their batches. It is the referee when two writers hold the same recording.</summary>
public sealed class RecordingStore(Sql sql, EventStore events, OutlineBacklog outlines)
{
    // Small enough to bound memory when every batch is at the size limit.
    private const int FewestPerRead = 32;

    private const int MostPerRead = 512;
    private const int BytesPerRead = 1 << 20;

    private const string OfBatches =
        "FROM batches WHERE recording_id = @id AND source = @source AND sequence BETWEEN @from AND @to";

    private readonly ResourceTable<Recording> table = new(sql, "recordings", Recording.Parser);

    public async Task<Recording> CreateAsync(Recording recording, string requestId) =>
        await sql.WriteAsync(
            """
            INSERT INTO recordings (name, subject, request_id, body)
            SELECT @name, name, @requestId, @body FROM subjects WHERE name = @subject
            ON CONFLICT DO NOTHING
            """,
            new
            {
                name = recording.Name,
                subject = ResourceName.ParseRecording(recording.Name).Subject?.ToString(),
                requestId,
                body = recording.ToByteArray(),
            })
            ? recording
            : await table.GetIfCreatedByAsync(ResourceName.ParseRecording(recording.Name), requestId);

    public async Task<StoredRecording> GetAsync(ResourceName name)
    {
        var rows = await sql.QueryAsync<(long Id, long Revision, byte[] Body)>(
            "SELECT id, revision, body FROM recordings WHERE name = @name", new { name = name.ToString() });
        return rows is [var row]
            ? new StoredRecording(row.Id, row.Revision, Recording.Parser.ParseFrom(row.Body))
            : throw RefusalException.NotFound(name.ToString());
    }

    /// <param name="site">Only this site's, unless null.</param>
    public Task<IReadOnlyList<Recording>> ListAsync(ResourceName parent, string? site, string afterName, int count) =>
        table.ListAsync(parent, afterName, count, site, SubjectStore.OfSite);

    /// <returns>
    /// The new revision, or null if another writer changed the recording first and nothing was stored.
    /// </returns>
    public async Task<StoredRecording?> TryCommitAsync(RecordingChange change)
    {
        var ((id, revision, _), after, due, batch, _) = change;
        var tally = SubjectTallies.UpdateFor(change);
        var write = new RecordingWrite(
            id, revision, change.Body, batch?.Source, batch?.Sequence ?? 0, batch?.ToByteArray(), tally);
        var traceparent = due.Count > 0 ? Activity.Current?.Id : null;
        var dueForOutline = OutlineBacklog.DueAfter(change);
        var isPlain = due.Count == 0 && change.Live is null;
        await sql.WriteAsync(write, isPlain ? null : WriteTheRestAsync);
        if (!write.Won)
        {
            return null;
        }

        var stored = new StoredRecording(id, revision + 1, after);
        if (dueForOutline is not null)
        {
            outlines.Add(stored, dueForOutline);
        }

        if (change.Live is not null)
        {
            events.WakeWatchers();
        }

        return stored;

        async Task WriteTheRestAsync(DbConnection connection)
        {
            await DueAnalysisStore.AddAsync(connection, after.Name, due, traceparent);
            if (change.Live is { } live)
            {
                await LiveProgressStore.SaveAsync(connection, id, live);
                if (batch is not null)
                {
                    await events.AddDerivedAsync(connection, ResourceName.ParseRecording(after.Name), batch);
                }
            }
        }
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
