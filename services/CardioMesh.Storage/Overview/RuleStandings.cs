using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Storage.Overview;

/// <summary>How one rule stands on one recording, going by its last firing.</summary>
/// <param name="ResultId">Null until that firing has a result.</param>
public sealed record RuleStanding(string Rule, VisitState State, long? ResultId);

/// <summary>Tells which rules wait for a person, without reading any result. A null site means every site.</summary>
public sealed class RuleStandings(Sql sql)
{
    /// <summary>By the name of each recording of the subjects, and of any whose names lie among theirs.</summary>
    public Task<ILookup<string, RuleStanding>> OfSubjectsAsync(IReadOnlyCollection<Subject> subjects, string? site)
    {
        var (first, end) = RangeBelow(subjects);
        return ReadAsync(
            $"recording > @first AND recording < @end {(site is null ? "" : SubjectStore.OfSite)}",
            new { first, end, scope = site });
    }

    public async Task<IEnumerable<RuleStanding>> OfRecordingAsync(ResourceName recording) =>
        (await ReadAsync("recording = @name", new { name = $"{recording}" }))[$"{recording}"];

    /// <summary>The recordings of the subjects, and of any whose names lie among theirs.</summary>
    public async Task<List<Recording>> RecordingsAsync(IReadOnlyCollection<Subject> subjects, string? site)
    {
        var (first, end) = RangeBelow(subjects);
        var bodies = await sql.QueryAsync<byte[]>(
            $"""
            SELECT body FROM recordings WHERE name > @first AND name < @end {(site is null ? "" : SubjectStore.OfSite)}
            ORDER BY name
            """,
            new { first, end, scope = site });
        return bodies.ConvertAll(Recording.Parser.ParseFrom);
    }

    // The recordings of "p1-b" sort before those of "p1", so neither end need be the first or last subject's.
    private static (string? First, string? End) RangeBelow(IReadOnlyCollection<Subject> subjects) => (
        subjects.Select(subject => $"{subject.Name}/").Min(StringComparer.Ordinal),
        subjects.Select(subject => $"{subject.Name}0").Max(StringComparer.Ordinal));

    private static RuleStanding StandingOf(IGrouping<(string Recording, string Rule), Row> firings)
    {
        var last = firings.MaxBy(firing => firing.Until)!;
        var state = last switch
        {
            _ when firings.Any(firing => firing.IsDue != 0) => VisitState.Analyzing,
            { HasFailed: not 0 } => VisitState.Failed,
            { IsLive: not 0 } or { Position: null } => VisitState.Stored,
            { IsApproved: 0 } => VisitState.NeedsReview,
            _ => VisitState.Approved,
        };
        return new(firings.Key.Rule, state, last.Position);
    }

    private async Task<ILookup<string, RuleStanding>> ReadAsync(string condition, object parameters)
    {
        var rows = await sql.QueryAsync<Row>(
            $"""
            SELECT recording, rule, reads_until AS until, live AS isLive, position, COALESCE(failed, 0) AS hasFailed,
                CASE done WHEN {Done.No} THEN 1 ELSE 0 END AS isDue,
                CASE WHEN approval IS NULL THEN 0 ELSE 1 END AS isApproved
            FROM due_analyses AS due LEFT JOIN results
                ON results.recording_id = due.recording_id AND results.occasion = due.occasion
                AND state IN ({ResultState.Current:D}, {ResultState.OutOfDate:D})
            WHERE {condition} ORDER BY recording, rule
            """,
            parameters);
        return rows.GroupBy(row => (row.Recording, row.Rule)).ToLookup(firings => firings.Key.Recording, StandingOf);
    }

    private sealed record Row
    {
        public required string Recording { get; init; }
        public required string Rule { get; init; }
        public double Until { get; init; }
        public long? Position { get; init; }
        public int IsLive { get; init; }
        public int IsDue { get; init; }
        public int HasFailed { get; init; }
        public int IsApproved { get; init; }
    }
}
