using System.Diagnostics.Metrics;
using CardioMesh.Storage.Overview;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Running;

/// <summary>Shows an operator which site has gone quiet, and whose analyses are piling up.</summary>
internal sealed class SiteInstruments : Sweeper
{
    private readonly StudyOverview overview;
    private IReadOnlyList<SiteActivity> sites = [];

    public SiteInstruments(
        StudyOverview overview, IMeterFactory meters, TimeProvider clock, ILogger<SiteInstruments> logger)
        : base(TimeSpan.FromSeconds(5), clock, logger)
    {
        this.overview = overview;
        var meter = meters.Create(PlanInstruments.Name);
        meter.CreateObservableGauge(
            "cardiomesh.site.last_batch.time",
            () => sites.Where(site => site.LastBatch is not null)
                .Select(site => Measure(site, site.LastBatch!.Value.ToUnixTimeSeconds())),
            "s",
            "When a site's last batch was stored, since 1970.");
        meter.CreateObservableGauge(
            "cardiomesh.site.backlog",
            () => sites.Select(site => Measure(site, site.Backlog)),
            "{analysis}",
            "A site's due analyses without a result.");
    }

    protected override async Task SweepAsync(CancellationToken stoppingToken) => sites = await overview.ActivityAsync();

    private static Measurement<long> Measure(SiteActivity site, long value) =>
        new(value, new KeyValuePair<string, object?>("study", site.Study.Id), new("site", site.Site));
}
