using CardioMesh.Core;
using CardioMesh.Storage.Databases;
using CardioMesh.V1;
using Microsoft.Extensions.Hosting;

namespace CardioMesh.Storage.Outlines;

/// <summary>Builds outlines behind the ingest, so that no acknowledgement waits for one.</summary>
internal sealed class OutlineBuilder(Sql sql, RecordingStore recordings, OutlineBacklog backlog) : BackgroundService
{
    private const int FanOut = 8;

    public async Task CatchUpAsync(StoredRecording recording, Source source, CancellationToken cancellationToken)
    {
        var table = new OutlineTable(sql, recording.Id, source.Id);
        var (run, size, first) = (new List<Outline>(), 0, await table.ReachAsync(1) + 1);
        var batches = recordings.ReadBatchesAsync(recording, source.Id, first, source.LastSequence, cancellationToken);
        await foreach (var batch in batches)
        {
            run.Add(Outline.Of(batch));
            size += OutlineBacklog.SizeOf(batch);
            if (run.Count == OutlineBacklog.BatchesPerOutline || size >= OutlineBacklog.SamplesPerOutline)
            {
                await AddAsync(table, 1, run);
                (run, size) = ([], 0);
            }
        }
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var (recording, source) in backlog.TakeAllAsync(stoppingToken))
        {
            try
            {
                await CatchUpAsync(recording, source, stoppingToken);
            }
            catch (RefusalException)
            {
                // The store has logged its failure, and the source's next turn starts where this one stopped.
            }
        }
    }

    private static async Task AddAsync(OutlineTable table, int level, List<Outline> run)
    {
        await table.AddAsync(level, Outline.Merge(run));
        var loose = await table.ReadAsync(level, await table.ReachAsync(level + 1) + 1, long.MaxValue, FanOut);
        if (loose.Count == FanOut)
        {
            await AddAsync(table, level + 1, loose);
        }
    }
}
