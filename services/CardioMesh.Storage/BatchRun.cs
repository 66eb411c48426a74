using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>Consecutive batches of one source, by their sequence numbers.</summary>
/// <param name="Start">None of their samples and markers is earlier, on the source's own clock.</param>
/// <param name="End">None is later.</param>
public readonly record struct BatchRun(long First, long Last, double Start, double End)
{
    internal static BatchRun Of(Batch batch)
    {
        var (start, end) = (SignalValidation.MaxSeconds, -SignalValidation.MaxSeconds);
        foreach (var signal in batch.Channels)
        {
            for (var i = 0; i < signal.Values.Count; i++)
            {
                Include(signal.TimeAt(i));
            }
        }

        foreach (var marker in batch.Markers)
        {
            Include(marker.Time);
        }

        return new(batch.Sequence, batch.Sequence, start, end);

        void Include(double time) => (start, end) = (Math.Min(start, time), Math.Max(end, time));
    }
}
