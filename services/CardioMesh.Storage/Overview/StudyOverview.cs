using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Storage.Overview;

/// <summary>How data is arriving, for one subject or summed over several.</summary>
/// <param name="Streaming">The subjects whose open recording has had a batch in the last half minute.</param>
/// <param name="LastBatch">Up to ten seconds early while a recording is open.</param>
public sealed record Arrivals(
    long Subjects, long Streaming, DateTimeOffset? LastBatch, long Gaps, long ClockJumps, long Failures);

/// <param name="Backlog">The analyses that are due and have no result yet.</param>
public sealed record SiteActivity(ResourceName Study, string Site, DateTimeOffset? LastBatch, long Backlog);

public enum SubjectFilter
{
    All,
    Streaming,

    /// <summary>Those with a gap, a clock jump or a failed analysis.</summary>
    Troubled,
}

/// <summary>
/// A study at a glance. It reads one index, and no recording or result. A null site means every site.
/// </summary>
public sealed class StudyOverview(Sql sql, TimeProvider clock)
{
    private const string IsStreaming = "last_open_batch >= @recently";

    public static TimeSpan StreamingWithin { get; } = TimeSpan.FromSeconds(30);

    private long Recently => (clock.GetUtcNow() - StreamingWithin).ToUnixTimeSeconds();

    public async Task<IReadOnlyList<(string Site, Arrivals Arrivals)>> SitesAsync(ResourceName study, string? site)
    {
        var rows =
            await sql.QueryAsync<(string Site, long Count, long Live, long Last, long Gaps, long Jumps, long Failed)>(
            $"""
            SELECT site, COUNT(*), COUNT(*) FILTER (WHERE {IsStreaming}), MAX(last_batch),
                CAST(SUM(gaps) AS BIGINT), CAST(SUM(clock_jumps) AS BIGINT), CAST(SUM(failures) AS BIGINT)
            FROM subjects WHERE study = @study {At(site)} GROUP BY site ORDER BY site
            """,
            new { study = $"{study}", site, recently = Recently });
        return rows.ConvertAll(row =>
            (row.Site, new Arrivals(row.Count, row.Live, Moment(row.Last), row.Gaps, row.Jumps, row.Failed)));
    }

    /// <summary>Of every study, for metrics.</summary>
    public async Task<IReadOnlyList<SiteActivity>> ActivityAsync()
    {
        var rows = await sql.QueryAsync<(string Study, string Site, long Last, long Backlog)>(
            $"""
            SELECT study, site, last, COALESCE(backlog, 0)
            FROM (SELECT study, site, MAX(last_batch) AS last FROM subjects GROUP BY study, site) AS sites
            LEFT JOIN (
                SELECT study, site, COUNT(*) AS backlog FROM due_analyses JOIN subjects ON name = subject
                WHERE done = {Done.No} GROUP BY study, site) AS due USING (study, site)
            """,
            null);
        return rows.ConvertAll(row =>
            new SiteActivity(ResourceName.ParseStudy(row.Study), row.Site, Moment(row.Last), row.Backlog));
    }

    /// <summary>A page of subjects, in order of id, from one that need not exist.</summary>
    public async Task<IReadOnlyList<(Subject Subject, Arrivals Arrivals)>> SubjectsAsync(
        ResourceName study, string? site, SubjectFilter filter, string firstId, int count)
    {
        var condition = filter switch
        {
            SubjectFilter.Streaming => $"AND {IsStreaming}",
            SubjectFilter.Troubled => "AND gaps + clock_jumps + failures > 0",
            _ => "",
        };
        var first = $"{study}/subjects/{firstId.Replace('\0', ' ')}";
        var rows = await sql.QueryAsync<(byte[] Body, long Open, long Last, long Gaps, long Jumps, long Failed)>(
            $"""
            SELECT body, last_open_batch, last_batch, gaps, clock_jumps, failures FROM subjects
            WHERE name >= @first AND name < @end {At(site)} {condition} ORDER BY name LIMIT @count
            """,
            new { first, end = $"{study}0", site, recently = Recently, count });
        return rows.ConvertAll(row => (
            Subject.Parser.ParseFrom(row.Body),
            new Arrivals(1, row.Open >= Recently ? 1 : 0, Moment(row.Last), row.Gaps, row.Jumps, row.Failed)));
    }

    private static string At(string? site) => site is null ? "" : "AND site = @site";

    private static DateTimeOffset? Moment(long seconds) =>
        seconds > 0 ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;
}
