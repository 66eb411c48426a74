using CardioMesh.Storage.Databases;
using CardioMesh.V1;

namespace CardioMesh.Storage.Outlines;

/// <summary>
/// Reads a window of a recording for drawing. It takes the coarsest outlines that are fine enough, and batches only
/// where there are none, so the work hardly grows with the recording's length.
/// </summary>
public sealed class TraceReader(Sql sql, RecordingStore recordings)
{
    /// <summary>Each channel keeps its lowest and highest sample in each of this many slices of the window.</summary>
    public const int Slices = 768;

    // A clock that jumps about makes every outline wide. Past this many, wide ones must do.
    private const int MaxOpened = 64;

    /// <param name="from">In seconds on the recording's clock, as are the times returned.</param>
    public async Task<Batch> ReadAsync(
        StoredRecording recording, Source source, double from, double to, CancellationToken cancellationToken)
    {
        var (start, end) = (from - source.ClockOffset, to - source.ClockOffset);
        var envelope = new Envelope(start, end, Slices);
        var table = new OutlineTable(sql, recording.Id, source.Id);
        List<Run> runs = [new(1, source.LastSequence)];
        for (var level = await table.TopLevelAsync(); level > 0; level--)
        {
            runs = await RefineAsync(table, level, runs, start, end);
        }

        foreach (var (first, last, outline) in runs)
        {
            var batches = outline is null
                ? recordings.ReadBatchesAsync(recording, source.Id, first, last, cancellationToken)
                : AsyncEnumerable.Repeat(outline, 1);
            await foreach (var batch in batches)
            {
                envelope.Add(batch);
            }
        }

        return Shifted(envelope.ToBatch(), source.ClockOffset);
    }

    /// <summary>Drops what lies outside the window, and settles the runs for which this level is fine enough.</summary>
    private static async Task<List<Run>> RefineAsync(
        OutlineTable table, int level, List<Run> runs, double start, double end)
    {
        var (refined, opened) = (new List<Run>(), 0);
        foreach (var run in runs)
        {
            if (run.Outline is not null)
            {
                refined.Add(run);
                continue;
            }

            var outlines = await table.ReadAsync(level, run.First, run.Last);
            foreach (var outline in outlines.Where(outline => outline.End >= start && outline.Start <= end))
            {
                var isTooWide = (outline.End - outline.Start) / Outline.Slices > (end - start) / Slices;
                Append(new(outline.First, outline.Last, isTooWide && ++opened <= MaxOpened ? null : outline.Samples));
            }

            if ((outlines is [.., var latest] ? latest.Last + 1 : run.First) is var uncovered && uncovered <= run.Last)
            {
                Append(run with { First = uncovered });
            }
        }

        return refined;

        void Append(Run next)
        {
            if (next.Outline is null && refined is [.., { Outline: null } previous] && previous.Last + 1 == next.First)
            {
                refined[^1] = previous with { Last = next.Last };
            }
            else
            {
                refined.Add(next);
            }
        }
    }

    private static Batch Shifted(Batch batch, double seconds) => new()
    {
        Channels =
        {
            batch.Channels.Select(signal => new Signal
            {
                Name = signal.Name,
                Values = { signal.Values },
                Times = { signal.Times.Select(time => time + seconds) },
            }),
        },
        Markers = { batch.Markers.Select(marker => new Marker(marker) { Time = marker.Time + seconds }) },
    };

    /// <summary>Consecutive batches, and the outline that will be drawn for them once one is chosen.</summary>
    private sealed record Run(long First, long Last, Batch? Outline = null);
}
