using System.Diagnostics.Metrics;
using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace CardioMesh.Storage.Chunks;

/// <summary>
/// Packs behind the ingest, so that no acknowledgement waits for it. It also sweeps the store for what no server has in
/// its backlog: sources that have gone quiet, what a killed server left, and all that format 1 stored.
/// </summary>
internal sealed partial class PackingService(
    LooseBatches loose,
    RecentBatches recent,
    Packer packer,
    PackingBacklog backlog,
    IMeterFactory meters,
    ILogger<PackingService> logger) : BackgroundService
{
    // Each waits for a commit most of the time.
    private const int Workers = 4;

    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(30);
    private static readonly TimeSpan TrimInterval = TimeSpan.FromSeconds(1);

    private int busy;

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        meters.Create(StoreInstruments.Name).CreateObservableGauge(
            "cardiomesh.store.packing.backlog",
            () => backlog.Count + busy,
            "{recording}",
            "Recordings waiting to be packed.");
        return Task.WhenAll(
            RepeatAsync(SweepAsync, SweepInterval, stoppingToken),
            RepeatAsync(TrimAsync, TrimInterval, stoppingToken),
            Parallel.ForEachAsync(
                backlog.TakeAllAsync(stoppingToken),
                new ParallelOptions { MaxDegreeOfParallelism = Workers, CancellationToken = stoppingToken },
                PackAsync));
    }

    private static async Task RepeatAsync(
        Func<CancellationToken, Task> work, TimeSpan pause, CancellationToken stopping)
    {
        while (true)
        {
            try
            {
                await work(stopping);
            }
            catch (RefusalException)
            {
                // The store has logged its failure.
            }

            await Task.Delay(pause, stopping);
        }
    }

    private Task TrimAsync(CancellationToken stoppingToken)
    {
        recent.ForgetIdle();
        return loose.TrimLogAsync(stoppingToken);
    }

    private async Task SweepAsync(CancellationToken stoppingToken)
    {
        for (var id = 0L; await loose.NextRecordingAsync(id) is > 0 and var next; id = next)
        {
            stoppingToken.ThrowIfCancellationRequested();
            await PackAsync(next, stoppingToken);
        }
    }

    private async ValueTask PackAsync(long recordingId, CancellationToken stoppingToken)
    {
        Interlocked.Increment(ref busy);
        try
        {
            await packer.PackAsync(recordingId, stoppingToken);
        }
        catch (Exception failure) when (!stoppingToken.IsCancellationRequested)
        {
            // The batches stay as they are, and the next turn starts where this one stopped.
            LogFailed(recordingId, (failure as RefusalException)?.Reason ?? failure.GetType().Name);
        }
        finally
        {
            Interlocked.Decrement(ref busy);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Packing the recording with id {Id} was cut short by {Cause}.")]
    private partial void LogFailed(long id, string cause);
}
