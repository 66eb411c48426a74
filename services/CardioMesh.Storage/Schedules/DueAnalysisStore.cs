using System.Data.Common;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.Storage.Results;
using CardioMesh.V1;
using Dapper;
using Google.Protobuf;

namespace CardioMesh.Storage.Schedules;

/// <summary>The analyses that are owed. <see cref="ScheduleWriter"/> adds them, and a result settles each.</summary>
public sealed class DueAnalysisStore(
    Sql sql, ResultStore results, EventWriter events, AuditLog audit, TimeProvider clock)
{
    private const string Pending = $"FROM due_analyses AS due JOIN subjects ON name = subject WHERE done = {Done.No}";
    private const string StillOwed = $"id = @id AND done = {Done.No} AND firings = @firings";

    /// <summary>A recording's live steps come before its other analyses, which may read what they derive.</summary>
    private const string MayStart = $"""
        not_before <= @now AND (live = 1 OR NOT EXISTS (
            SELECT 1 FROM due_analyses
            WHERE done = {Done.No} AND subject = due.subject AND recording = due.recording AND live = 1))
        """;

    // How soon a result that another server stored is seen.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    /// <summary>How often a running attempt must call <see cref="TryMarkRunningAsync"/>.</summary>
    public static TimeSpan Heartbeat { get; } = TimeSpan.FromSeconds(1);

    private long Now => clock.GetUtcNow().ToUnixTimeMilliseconds();

    /// <summary>The oldest that may be tried now. <see cref="LiveWorkStore"/> gives the live ones.</summary>
    public async Task<DueAnalysis?> NextAsync(ResourceName recording) =>
        (await ReadAsync(
            $"subject = @subject AND recording = @recording AND live = 0 AND {MayStart} ORDER BY id LIMIT 1",
            new { subject = $"{recording.Subject}", recording = $"{recording}", now = Now }))
        .FirstOrDefault();

    public async Task<DueAnalysis?> FindAsync(long id) => (await ReadAsync("id = @id", new { id })).FirstOrDefault();

    /// <param name="parent">A study, a subject or a recording; null for all.</param>
    public Task<List<DueAnalysis>> ListAsync(ResourceName? parent, long after, int count) =>
        ReadAsync(
            "(recording = @root OR (recording > @first AND recording < @end)) AND id > @after ORDER BY id LIMIT @count",
            Under(parent?.ToString() ?? "studies", after, count));

    /// <summary>
    /// What may be tried now. Each site of each study has its oldest among them, whatever others have.
    /// </summary>
    public async Task<IEnumerable<Backlog>> BacklogsAsync(int count)
    {
        var rows = await sql.QueryAsync<(string Recording, string Site, long Live)>(
            $"""
            SELECT recording, site, live {Pending} AND {MayStart} GROUP BY study, site, recording, live
            ORDER BY ROW_NUMBER() OVER (PARTITION BY study, site, live ORDER BY MIN(not_before), MIN(id)) LIMIT @count
            """,
            new { now = Now, count });
        return rows.Select(row => new Backlog(ResourceName.ParseRecording(row.Recording), row.Site, row.Live != 0));
    }

    public Task<int> CountAsync() =>
        sql.ScalarAsync<int>($"SELECT COUNT(*) FROM due_analyses WHERE done = {Done.No}", null);

    public Task<int> CountAsync(ResourceName recording) =>
        sql.ScalarAsync<int>(
            $"SELECT COUNT(*) FROM due_analyses WHERE done = {Done.No} AND subject = @subject AND recording = @name",
            new { subject = $"{recording.Subject}", name = $"{recording}" });

    /// <summary>Lets the recording's redos start without waiting for further changes.</summary>
    public Task HurryAsync(ResourceName recording) =>
        sql.WriteAsync(
            $"""
            UPDATE due_analyses SET not_before = 0
            WHERE done = {Done.No} AND subject = @subject AND recording = @name AND faults = 0
            """,
            new { subject = $"{recording.Subject}", name = $"{recording}" });

    /// <returns>The number that are still due when the time is up.</returns>
    public async Task<int> WaitUntilDoneAsync(ResourceName recording, TimeSpan patience, CancellationToken token)
    {
        var started = clock.GetTimestamp();
        while (true)
        {
            // Taken before the count, so that a result stored in between ends the wait at once.
            var stored = events.NextPlaced;
            if (await CountAsync(recording) is var due && (due == 0 || clock.GetElapsedTime(started) > patience))
            {
                return due;
            }

            await stored.WaitAsync(PollInterval, token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            token.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Of every firing of the recording, due or not, oldest first.</summary>
    public async Task<IEnumerable<Result>> OrdersAsync(ResourceName recording) =>
        (await sql.QueryAsync<byte[]>(
            "SELECT body FROM due_analyses WHERE recording = @name ORDER BY id", new { name = $"{recording}" }))
        .Select(Result.Parser.ParseFrom);

    /// <returns>
    /// False once it has been cancelled, or its input has changed. New samples do not stop a live step.
    /// </returns>
    public Task<bool> TryMarkRunningAsync(DueAnalysis due) =>
        sql.WriteAsync(
            $"""
            UPDATE due_analyses SET running_until = @until
            WHERE id = @id AND done = {Done.No} AND (live = 1 OR firings = @firings)
            """,
            new { id = due.Id, firings = due.Firings, until = Now + (long)(2 * Heartbeat.TotalMilliseconds) });

    /// <summary>The summaries that any firing of its rule has made, and whose samples have not changed since.</summary>
    public async Task<Dictionary<Part, ByteString>> SummariesAsync(DueAnalysis due)
    {
        var rows = await sql.QueryAsync<(double From, double Until, string Method, byte[] Body)>(
            PartSummaries.OfRule, new { id = due.Firing.RecordingId, rule = due.Order.Rule.Id });
        return rows.DistinctBy(row => (row.From, row.Until, row.Method))
            .ToDictionary(row => new Part(row.From, row.Until, row.Method), row => ByteString.CopyFrom(row.Body));
    }

    /// <summary>Stores a part's summary, unless something that the firing reads has changed meanwhile.</summary>
    public Task<bool> TryKeepAsync(DueAnalysis due, Part part, ByteString summary) =>
        sql.WriteAsync(async connection =>
        {
            // The write locks the row. A change then comes wholly before this, or after it and drops the summary.
            var isOwed = await connection.ExecuteAsync(
                $"UPDATE due_analyses SET firings = firings WHERE {StillOwed}",
                new { id = due.Id, firings = due.Firings }) > 0;
            if (isOwed)
            {
                await PartSummaries.KeepAsync(connection, due.Firing, due.Order.Rule.Id, part, summary.ToByteArray());
            }

            return isOwed;
        });

    /// <summary>Records <see cref="DueAnalysis.Faults"/>, and holds the next attempt back.</summary>
    public Task PostponeAsync(DueAnalysis due, TimeSpan delay) =>
        sql.WriteAsync(
            "UPDATE due_analyses SET faults = @faults, not_before = @notBefore WHERE id = @id",
            new { id = due.Id, faults = due.Faults, notBefore = Now + (long)delay.TotalMilliseconds });

    /// <summary>Lets a live rule rest until it is woken, unless it already has been.</summary>
    public Task RestAsync(DueAnalysis due) =>
        sql.WriteAsync(async connection =>
        {
            var rests = await TryEndAsync(connection, due, Done.Resting);
            if (rests && due.IsRedo)
            {
                // It is running again after a failure or a reopening, and has no result until the close.
                await results.WithdrawAsync(connection, due.Firing);
            }

            return rests;
        });

    /// <summary>
    /// Names and stores the result, unless another attempt already has, or what it read has changed meanwhile.
    /// </summary>
    /// <param name="result">If it has a name, it is the firing's latest result, which becomes current again.</param>
    public Task<bool> TrySettleAsync(DueAnalysis due, Result result) =>
        SettleAsync(due, result, async connection =>
        {
            // The write locks the row. A change of attributes then comes wholly before this, or wholly after.
            var subject = await connection.ExecuteScalarAsync<byte[]>(
                "UPDATE subjects SET failures = failures WHERE name = @name RETURNING body",
                new { name = $"{due.Recording.Subject}" });
            return subject is not null
                && (Subject.Parser.ParseFrom(subject).Attributes.Differences(result.Subject) & due.Traits) == 0
                && await TryEndAsync(connection, due, Done.Yes);
        });

    /// <summary>Stores a failure in place of the answer, whatever has changed meanwhile.</summary>
    public Task<bool> TryCancelAsync(DueAnalysis due, Result failure, string caller) =>
        SettleAsync(due, failure, async connection =>
            await connection.ExecuteAsync(
                $"UPDATE due_analyses SET done = {Done.Yes}, redo = 0 WHERE id = @id AND done = {Done.No}",
                new { id = due.Id }) > 0
            && await audit.AddAsync(connection, caller, "cancel-analysis", $"{due.Recording}", due.Order.Rule.Id) > 0);

    private static object Under(string root, long after, int count) =>
        new { root, first = $"{root}/", end = $"{root}0", after, count };

    private static async Task<bool> TryEndAsync(DbConnection connection, DueAnalysis due, string done) =>
        await connection.ExecuteAsync(
            $"UPDATE due_analyses SET done = {done}, redo = 0, faults = 0, running_until = 0 WHERE {StillOwed}",
            new { id = due.Id, firings = due.Firings }) > 0;

    private async Task<bool> SettleAsync(DueAnalysis due, Result result, Func<DbConnection, Task<bool>> tryEnd)
    {
        var settled = await sql.WriteAsync(async connection =>
        {
            if (!await tryEnd(connection))
            {
                return false;
            }

            await (result.Name is ""
                ? results.AddAsync(connection, due.Firing, result)
                : results.ConfirmAsync(connection, due.Firing, result.Name));
            return true;
        });
        events.WakeWatchers();
        return settled;
    }

    private async Task<List<DueAnalysis>> ReadAsync(string condition, object parameters)
    {
        var rows = await sql.QueryAsync<Row>(
            $"""
            SELECT id, recording_id AS recordingId, recording, occasion, due.body, firings, site, traits, traceparent,
                faults, redo, running_until AS runningUntil
            {Pending} AND {condition}
            """,
            parameters);
        return rows.ConvertAll(row => new DueAnalysis(
            row.Id,
            new(row.RecordingId, ResourceName.ParseRecording(row.Recording), row.Occasion),
            Result.Parser.ParseFrom(row.Body),
            row.Firings)
        {
            Site = row.Site,
            Traits = row.Traits,
            Traceparent = row.Traceparent,
            Faults = row.Faults,
            IsRedo = row.Redo != 0,
            IsRunning = row.RunningUntil > Now,
        });
    }

    private sealed record Row
    {
        public long Id { get; init; }
        public long RecordingId { get; init; }
        public required string Recording { get; init; }
        public required string Occasion { get; init; }
        public required byte[] Body { get; init; }
        public long Firings { get; init; }
        public required string Site { get; init; }
        public SubjectTraits Traits { get; init; }
        public string? Traceparent { get; init; }
        public long Faults { get; init; }
        public long Redo { get; init; }
        public long RunningUntil { get; init; }
    }
}
