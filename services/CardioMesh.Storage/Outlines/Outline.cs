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
        var (first, last, start, end) = BatchRun.Of(batch);
        return new(first, last, start, end, batch);
    }

    public static Outline Merge(List<Outline> run)
    {
        var (start, end) = (run.Min(part => part.Start), run.Max(part => part.End));
        var envelope = new Envelope(start, end, Slices);
        run.ForEach(part => envelope.Add(part.Samples));
        return new(run[0].First, run[^1].Last, start, end, envelope.ToBatch());
    }
}
