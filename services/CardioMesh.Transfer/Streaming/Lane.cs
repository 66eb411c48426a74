using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Streaming;

/// <summary>One channel, or the markers, being cut into batches from the front.</summary>
/// <param name="skipped">The items at its front that are in no batch.</param>
internal abstract class Lane(int count, int skipped = 0)
{
    private int next = skipped;
    private int segment;

    public bool IsDone => next == count;

    /// <summary>Where the next item lies: after how many clock jumps, and at what time.</summary>
    public (int Segment, double Time) Head => (segment, TimeAt(next));

    /// <summary>
    /// Moves items into the batch while they are wanted and fit. The first wanted one is always taken.
    /// </summary>
    /// <returns>The time of the last item taken, or negative infinity.</returns>
    public double MoveTo(Batch batch, Func<(int Segment, double Time), bool> isWanted, int bytes)
    {
        var first = next;
        while (!IsDone && isWanted(Head) && ((bytes -= BytesAt(next)) >= 0 || next == first))
        {
            next++;
            if (!IsDone && TimeAt(next) < TimeAt(next - 1))
            {
                segment++;
            }
        }

        if (next == first)
        {
            return double.NegativeInfinity;
        }

        Copy(Enumerable.Range(first, next - first), batch);
        return TimeAt(next - 1);
    }

    protected abstract double TimeAt(int index);

    protected abstract int BytesAt(int index);

    protected abstract void Copy(IEnumerable<int> indices, Batch batch);
}

internal sealed class MarkerLane(IList<Marker> markers) : Lane(markers.Count)
{
    private const int FramingBytes = 3;

    protected override double TimeAt(int index) => markers[index].Time;

    protected override int BytesAt(int index) => markers[index].CalculateSize() + FramingBytes;

    protected override void Copy(IEnumerable<int> indices, Batch batch) =>
        batch.Markers.Add(indices.Select(index => markers[index]));
}

internal sealed class SignalLane(Signal signal, int skipped) : Lane(signal.Values.Count, skipped)
{
    protected override double TimeAt(int index) => signal.TimeAt(index);

    protected override int BytesAt(int index) => 2 * sizeof(double);

    protected override void Copy(IEnumerable<int> indices, Batch batch)
    {
        double[] times = [.. indices.Select(TimeAt)];
        var part = new Signal
        {
            Name = signal.QualifiedName(),
            Unit = signal.EffectiveUnit(),
            Values = { indices.Select(index => signal.Values[index]) },
            Regular = signal.Regular is null ? null : new RegularTimes { Start = times[0], Rate = signal.Regular.Rate },
        };

        // A new start can round differently from the old one. A rate stands in for the times only where it is exact.
        if (part.Regular is null || times.Where((time, index) => time != part.TimeAt(index)).Any())
        {
            part.Regular = null;
            part.Times.Add(times);
        }

        batch.Channels.Add(part);
    }
}
