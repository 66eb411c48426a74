using CardioMesh.Core;
using CardioMesh.Storage;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Wakes the grains that are owed an analysis, which covers retries and whatever a dead server left undone. The store
/// is the only schedule, so there is no second record of it to fall out of step.
/// </summary>
internal sealed partial class AnalysisSweeper(
    DueAnalysisStore store,
    IGrainFactory grains,
    PlanInstruments instruments,
    TimeProvider clock,
    ILogger<AnalysisSweeper> logger) : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                instruments.Pending = await store.CountAsync();
                var subjects = await store.WaitingSubjectsAsync(AnalysisQueue.Capacity);
                await Task.WhenAll(subjects.Select(WakeAsync)).WaitAsync(stoppingToken);
            }
            catch (Exception failure) when (failure is RefusalException || SubjectGrains.IsTransient(failure))
            {
                stoppingToken.ThrowIfCancellationRequested();
                LogSweepFailed(failure.GetType().Name);
            }
        }
    }

    private Task WakeAsync(ResourceName subject) => grains.GetGrain<ISubjectGrain>($"{subject}").ResumeAnalysesAsync();

    [LoggerMessage(LogLevel.Warning, "The sweep for due analyses was cut short by {Failure}, and will be repeated.")]
    private partial void LogSweepFailed(string failure);
}
