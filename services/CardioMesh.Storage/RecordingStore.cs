using System.Diagnostics;
using CardioMesh.Core;
using CardioMesh.Storage.Chunks;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Overview;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Recordings and their batches. It is the referee when two writers hold the same recording.</summary>
public sealed class RecordingStore(
    Sql sql,
    BatchReader batches,
    RecordingChangeWriter changes,
    EventWriter events,
    PackingBacklog packing,
    RecentBatches recent,
    AuditLog audit)
{
    private readonly ResourceTable<Recording> table = new(sql, "recordings", Recording.Parser);

    private readonly Action<RecordingWrite> remember =
        write => recent.Add(write.Id, write.Source!, write.Sequence, write.Batch!);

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

    /// <returns>False if another writer changed the recording first, and nothing was stored.</returns>
    public Task<bool> TryCommitAsync(RecordingChange change)
    {
        var ((id, revision, _), after, schedule, batch) = change;
        var (tally, traceparent) =
            (SubjectTallies.UpdateFor(change), schedule.IsUnchanged ? null : Activity.Current?.Id);
        var write = new RecordingWrite(
            id, revision, after.ToByteArray(), batch?.Source, batch?.Sequence ?? 0, batch?.ToByteArray(), tally)
        {
            Alongside = RecordingChangeWriter.RoutineStatementsOf(change, traceparent),
            OnCommitted = batch is null ? null : remember,
        };
        var commit = sql.WriteAsync(write, changes.RestOf(change, traceparent));
        return change.IsRoutine && !change.Derives && !PackingBacklog.IsDueAfter(change)
            ? commit
            : AnnounceAsync(commit, change);
    }

    /// <summary>
    /// A source's batches from <paramref name="first"/> to <paramref name="last"/> inclusive, in order.
    /// </summary>
    /// <exception cref="RefusalException">DATA_LOSS: a chunk is damaged.</exception>
    public IAsyncEnumerable<Batch> ReadBatchesAsync(
        StoredRecording recording,
        string source,
        long first,
        long last,
        CancellationToken cancellationToken = default) =>
        ReadBatchesAsync(recording, source, first, last, channels: null, cancellationToken);

    /// <summary>The same without any channel but these, whose chunks are then not read.</summary>
    public IAsyncEnumerable<Batch> ReadBatchesAsync(
        StoredRecording recording,
        string source,
        long first,
        long last,
        IReadOnlySet<string>? channels,
        CancellationToken cancellationToken) =>
        batches.ReadAsync(recording, source, first, last, channels, cancellationToken);

    /// <summary>
    /// Those batches in consecutive runs, each with the times that it may hold, so that a reader can skip most runs.
    /// </summary>
    public async Task<List<BatchRun>> RunsAsync(StoredRecording recording, string source, long first, long last)
    {
        // Few batches, as in an ordinary live step, are sooner read than looked up.
        var packed = last - first < BatchReader.FewestPerRead
            ? []
            : await sql.ReadAsync(connection => new ChunkTable(recording, source).RunsAsync(connection, first, last));
        var runs = new List<BatchRun>();
        foreach (var run in packed)
        {
            AddUnknownUpTo(run.First - 1);
            runs.Add(run);
        }

        AddUnknownUpTo(last);
        return runs;

        void AddUnknownUpTo(long end)
        {
            if ((runs is [.., var latest] ? latest.Last + 1 : first) is var start && start <= end)
            {
                runs.Add(new(start, end, double.NegativeInfinity, double.PositiveInfinity));
            }
        }
    }

    private async Task<bool> AnnounceAsync(Task<bool> commit, RecordingChange change)
    {
        var won = await commit.ConfigureAwait(false);
        if (PackingBacklog.IsDueAfter(change))
        {
            packing.Add(change.Before.Id);
        }

        if (change.Derives)
        {
            events.PlaceSoon();
        }

        if (!change.IsRoutine)
        {
            events.WakeWatchers();
        }

        return won;
    }
}
