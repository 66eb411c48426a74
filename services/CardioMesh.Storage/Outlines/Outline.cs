using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Storage.Outlines;

/// <summary>A thinned copy of a run of one source's batches, or of a run of finer outlines.</summary>
/// <param name="First">The sequence number of the first batch that it stands for.</param>
/// <param name="Start">The earliest time in those batches, on the source's clock.</param>
internal sealed record Outline(long First, long Last, double Start, double End, Batch Samples)
{
    public const int Slices = 64;

    public static Outline Of(Batch batch)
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

        return new(batch.Sequence, batch.Sequence, start, end, batch);

        void Include(double time) => (start, end) = (Math.Min(start, time), Math.Max(end, time));
    }

    public static Outline Merge(List<Outline> run)
    {
        var (start, end) = (run.Min(part => part.Start), run.Max(part => part.End));
        var envelope = new Envelope(start, end, Slices);
        run.ForEach(part => envelope.Add(part.Samples));
        return new(run[0].First, run[^1].Last, start, end, envelope.ToBatch());
    }
}
