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
    Sql sql, Packer packer, PackingBacklog backlog, IMeterFactory meters, ILogger<PackingService> logger)
    : BackgroundService
{
    // Each waits for a commit most of the time.
    private const int Workers = 4;

    private static readonly TimeSpan SweepInterval = TimeSpan.FromMinutes(30);

    private int busy;

    protected override Task ExecuteAsync(CancellationToken stoppingToken)
    {
        meters.Create(StoreInstruments.Name).CreateObservableGauge(
            "cardiomesh.store.packing.backlog",
            () => backlog.Count + busy,
            "{recording}",
            "Recordings waiting to be packed.");
        return Task.WhenAll(
            SweepAsync(stoppingToken),
            Parallel.ForEachAsync(
                backlog.TakeAllAsync(stoppingToken),
                new ParallelOptions { MaxDegreeOfParallelism = Workers, CancellationToken = stoppingToken },
                PackAsync));
    }

    private async Task SweepAsync(CancellationToken stoppingToken)
    {
        while (true)
        {
            try
            {
                for (var id = 0L; await NextWithBatchesAsync(id) is > 0 and var next; id = next)
                {
                    stoppingToken.ThrowIfCancellationRequested();
                    await PackAsync(next, stoppingToken);
                }
            }
            catch (RefusalException)
            {
                // The store has logged its failure.
            }

            await Task.Delay(SweepInterval, stoppingToken);
        }
    }

    private Task<long> NextWithBatchesAsync(long after) =>
        sql.ScalarAsync<long>("SELECT MIN(recording_id) FROM batches WHERE recording_id > @after", new { after });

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
