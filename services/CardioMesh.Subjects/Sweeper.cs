using CardioMesh.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Subjects;

/// <summary>Looks through the store at intervals. What one sweep fails to do, the next one finds again.</summary>
internal abstract partial class Sweeper(TimeSpan interval, TimeProvider clock, ILogger logger) : BackgroundService
{
    protected abstract Task SweepAsync(CancellationToken stoppingToken);

    protected sealed override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(interval, clock);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                await SweepAsync(stoppingToken);
            }
            catch (Exception failure) when (failure is RefusalException || SubjectGrains.IsTransient(failure))
            {
                stoppingToken.ThrowIfCancellationRequested();
                LogSweepFailed(failure.GetType().Name);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "A sweep of the store was cut short by {Failure}, and will be repeated.")]
    private partial void LogSweepFailed(string failure);
}
