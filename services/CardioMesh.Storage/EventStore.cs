using System.Runtime.CompilerServices;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Events;
using CardioMesh.V1;
using Dapper;

namespace CardioMesh.Storage;

/// <summary>
/// Reads each study's log of results and other events. A result's id is its position in that log. A read that is given
/// a site sees that site's subjects alone.
/// </summary>
public sealed class EventStore(Sql sql, EventWriter log, DerivedEvents derived)
{
    private const string ResultKind = EventWriter.ResultKind;
    private const string Columns =
        "position, body, state, superseded_by, approval FROM events LEFT JOIN results USING (study, position)";

    // Keeps a page within the 4 MiB that gRPC clients accept by default.
    private const int MaxPageBytes = 3 << 20;

    // How soon a watcher sees an event that another server stored.
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(250);

    public async Task<Result?> FindResultAsync(ResourceName recording, long position)
    {
        var rows = await sql.QueryAsync<(long, byte[], int?, string?, byte[]?)>(
            $"SELECT {Columns} WHERE recording = @name AND position = @position AND kind = @kind",
            new { name = recording.ToString(), position, kind = ResultKind });
        return rows is [var row] ? EventOf(row).Event.Result : null;
    }

    /// <param name="states">Only the results in these, unless none is given.</param>
    public Task<EventPage> ListResultsAsync(
        ResourceName parent, string? site, long after, int count, params ResultState[] states)
    {
        var ofState = states is [] ? "" : $"AND state IN ({string.Join(", ", states.Select(state => (int)state))})";
        return ReadAsync(parent, site, $"AND kind = '{ResultKind}' {ofState}", after, long.MaxValue, count);
    }

    public Task<long> LastPositionAsync(ResourceName parent) =>
        sql.ScalarAsync<long>(
            "SELECT last_event FROM studies WHERE name = @name", new { name = parent.Study.ToString() });

    /// <summary>Every event after a position, then each new one as it is stored, until cancelled.</summary>
    public async IAsyncEnumerable<StoredEvent> FollowAsync(
        ResourceName parent, string? site, long after, [EnumeratorCancellation] CancellationToken cancellationToken)
    {
        while (true)
        {
            cancellationToken.ThrowIfCancellationRequested();
            // Taken before the read, so that an event stored in between ends the wait at once.
            var stored = log.NextPlaced;
            var end = await LastPositionAsync(parent);
            var (output, through) = await derived.ReadAsync(parent, site, after, end, count: 1000);
            var page = await ReadAsync(parent, site, "", after, through, count: 100);
            through = page.HasMore ? Math.Min(through, page.Events[^1].Position) : through;
            var known = output.Concat(page.Events).Where(one => one.Position <= through);
            foreach (var next in known.OrderBy(one => one.Position))
            {
                yield return next;
            }

            after = Math.Max(after, through);
            if (through == end)
            {
                await stored.WaitAsync(PollInterval, cancellationToken).ConfigureAwait(
                    ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    /// <summary>A result comes with its present state.</summary>
    private static StoredEvent EventOf(
        (long Position, byte[] Body, int? State, string? SupersededBy, byte[]? Approval) row)
    {
        var stored = WatchResponse.Parser.ParseFrom(row.Body);
        if (stored.Result is { } result)
        {
            result.State = (ResultState?)row.State ?? ResultState.Current;
            result.SupersededBy = row.SupersededBy ?? "";
            result.Approval = row.Approval is null ? null : Approval.Parser.ParseFrom(row.Approval);
        }

        return new(row.Position, stored);
    }

    private Task<EventPage> ReadAsync(
        ResourceName parent, string? site, string condition, long after, long through, int count) =>
        sql.ReadAsync(async connection =>
        {
            var column = parent.IsStudy ? "study" : parent.IsRecording ? "recording" : "subject";
            var rows = connection.QueryUnbufferedAsync<(long, byte[] Body, int?, string?, byte[]?)>(
                $"""
                SELECT {Columns} WHERE {column} = @name AND position > @after AND position <= @through {condition}
                {(site is null ? "" : SubjectStore.OfSite)}
                ORDER BY position LIMIT @limit
                """,
                new { name = parent.ToString(), scope = site, after, through, limit = count + 1 });

            var events = new List<StoredEvent>();
            var bytes = 0L;
            await foreach (var row in rows)
            {
                bytes += row.Body.Length;
                if (events.Count == count || (events.Count > 0 && bytes > MaxPageBytes))
                {
                    return new EventPage(events, HasMore: true);
                }

                events.Add(EventOf(row));
            }

            return new EventPage(events, HasMore: false);
        });
}
