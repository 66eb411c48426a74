using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Streaming;

/// <param name="Elapsed">Seconds of recording from the first sample to the batch's last, not counting clock
/// jumps.</param>
public readonly record struct Slice(Batch Batch, double Elapsed);

/// <summary>
/// Cuts a recording into the batches that a live device would have sent. The cut depends on the samples and the batch
/// limit alone, because a second run must repeat the first one's batches exactly: changing it breaks such reruns.
/// </summary>
public static class Slicer
{
    private const double MaxSlots = 7200;

    /// <param name="leastSeconds">The span of a batch, unless the recording is very long.</param>
    /// <param name="skipped">Gives the number of a channel's first samples to leave out. Default: none.</param>
    public static IEnumerable<Slice> Cut(
        SignalSet signals, Limits limits, double leastSeconds = 1, Func<Signal, int>? skipped = null)
    {
        List<Lane> lanes =
        [
            .. signals.Channels.Select(signal => new SignalLane(signal, skipped?.Invoke(signal) ?? 0)),
            new MarkerLane(signals.Markers),
        ];

        // The other half is room for names, units and framing.
        var bytesPerLane = limits.MaxBatchBytes / 2 / lanes.Count;
        var slotSeconds = Math.Max(leastSeconds, Math.Ceiling(Duration(signals) / MaxSlots));
        var (clockSegment, clock, elapsed) = (-1, 0.0, 0.0);
        for (lanes.RemoveAll(lane => lane.IsDone); lanes.Count > 0; lanes.RemoveAll(lane => lane.IsDone))
        {
            var earliest = lanes.Min(lane => lane.Head);
            if (earliest.Segment != clockSegment)
            {
                (clockSegment, clock) = earliest;
            }

            var batch = new Batch();
            var end = clock;
            foreach (var lane in lanes)
            {
                end = Math.Max(end, lane.MoveTo(batch, head => SlotOf(head) == SlotOf(earliest), bytesPerLane));
            }

            (elapsed, clock) = (elapsed + (end - clock), end);
            yield return new Slice(batch, elapsed);
        }

        (int, double) SlotOf((int Segment, double Time) at) => (at.Segment, Math.Floor(at.Time / slotSeconds));
    }

    private static double Duration(SignalSet signals) =>
        signals.Channels
            .Where(signal => signal.Values.Count > 0)
            .Select(signal => signal.TimeAt(signal.Values.Count - 1) - signal.TimeAt(0))
            .DefaultIfEmpty()
            .Max();
}
