using System.Threading.Channels;
using CardioMesh.V1;

namespace CardioMesh.Storage.Outlines;

/// <summary>
/// The sources that have enough new batches for an outline. An entry that is lost costs only time: readers use the
/// batches themselves until the source's next entry makes up for it.
/// </summary>
public sealed class OutlineBacklog
{
    internal const int BatchesPerOutline = 512;
    internal const int SamplesPerOutline = 16_384;

    private readonly Channel<(StoredRecording, Source)> waiting = Channel.CreateBounded<(StoredRecording, Source)>(
        new BoundedChannelOptions(1024) { FullMode = BoundedChannelFullMode.DropOldest });

    internal static int SizeOf(Batch batch) => batch.Channels.Sum(signal => signal.Values.Count) + batch.Markers.Count;

    /// <summary>The source that the change's batch brings to its next outline, if it does.</summary>
    internal static Source? DueAfter(RecordingChange change)
    {
        if (change.Batch is not { } batch || change.After.FindSource(batch.Source) is not { } source)
        {
            return null;
        }

        var samples = source.Channels.Sum(extent => extent.Count);

        // The id spreads out the turns of recordings that stream in step.
        return (batch.Sequence + change.Before.Id) % BatchesPerOutline == 0 && batch.Sequence >= BatchesPerOutline
            || samples >= SamplesPerOutline && samples % SamplesPerOutline < SizeOf(batch)
                ? source
                : null;
    }

    internal void Add(StoredRecording recording, Source source) => waiting.Writer.TryWrite((recording, source));

    internal IAsyncEnumerable<(StoredRecording Recording, Source Source)> TakeAllAsync(CancellationToken stopping) =>
        waiting.Reader.ReadAllAsync(stopping);
}
