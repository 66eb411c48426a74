using CardioMesh.Storage.Databases;
using CardioMesh.V1;

namespace CardioMesh.Storage.Outlines;

/// <summary>Adds the outlines that a source's new batches are enough for.</summary>
internal sealed class OutlineBuilder(Sql sql, RecordingStore recordings)
{
    private const int BatchesPerOutline = 4096;
    private const int SamplesPerOutline = 16_384;
    private const int FanOut = 8;

    public async Task CatchUpAsync(StoredRecording recording, Source source, CancellationToken cancellationToken)
    {
        var samplesPerBatch = (double)source.Channels.Sum(extent => extent.Count) / source.LastSequence;
        var table = new OutlineTable(sql, recording.Id, source.Id);
        var (run, size, first) = (new List<Outline>(), 0, await table.ReachAsync(1) + 1);
        var fresh = source.LastSequence - first + 1;
        if (fresh < BatchesPerOutline && !(fresh * samplesPerBatch >= SamplesPerOutline))
        {
            return;
        }

        var batches = recordings.ReadBatchesAsync(recording, source.Id, first, source.LastSequence, cancellationToken);
        await foreach (var batch in batches)
        {
            run.Add(Outline.Of(batch));
            size += batch.Size();
            if (run.Count == BatchesPerOutline || size >= SamplesPerOutline)
            {
                await AddAsync(table, 1, run);
                (run, size) = ([], 0);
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
