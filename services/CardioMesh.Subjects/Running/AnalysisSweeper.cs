using CardioMesh.Storage.Events;
using CardioMesh.Storage.Schedules;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Running;

/// <summary>
/// Wakes the grains that are owed an analysis, which covers retries, redos and whatever a dead server left undone. The
/// store is the only schedule, so there is no second record of it to fall out of step.
/// </summary>
internal sealed class AnalysisSweeper(
    DueAnalysisStore store,
    EventWriter events,
    SubjectGrains grains,
    PlanInstruments instruments,
    TimeProvider clock,
    ILogger<AnalysisSweeper> logger) : Sweeper(TimeSpan.FromSeconds(1), clock, logger)
{
    private const int MaxWoken = 1000;

    protected override async Task SweepAsync(CancellationToken stoppingToken)
    {
        await events.PlaceAsync();
        instruments.Pending = await store.CountAsync();
        await Task.WhenAll((await store.BacklogsAsync(MaxWoken)).Select(WakeAsync)).WaitAsync(stoppingToken);
    }

    private Task WakeAsync(Backlog backlog) =>
        grains.CallAsync(
            backlog.Recording,
            grain => grain.ResumeAnalysesAsync($"{backlog.Recording}", backlog.Site, backlog.IsLive));
}
