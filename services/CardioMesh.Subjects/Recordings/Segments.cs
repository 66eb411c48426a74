using CardioMesh.Core.Signals;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>
/// A source's samples from one clock jump to the next are a segment, which can have an offset of its own.
/// </summary>
public static class Segments
{
    /// <returns>The batch itself where no offset reaches it, and otherwise a copy.</returns>
    public static Batch WithSegmentOffsets(this Batch batch, IReadOnlyList<SegmentOffset> offsets)
    {
        if (offsets.Count == 0 || batch.Sequence < offsets[0].Start.Sequence)
        {
            return batch;
        }

        var shifted = batch.Clone();
        foreach (var signal in shifted.Channels)
        {
            if (signal.Regular is { } regular)
            {
                regular.Start = Shift([regular.Start], batch.Sequence, offsets)[0];
                continue;
            }

            var times = Shift([.. signal.Times], batch.Sequence, offsets);
            signal.Times.Clear();
            signal.Times.Add(times);
        }

        var markerTimes = Shift([.. batch.Markers.Select(marker => marker.Time)], batch.Sequence, offsets);
        foreach (var (marker, time) in shifted.Markers.Zip(markerTimes))
        {
            marker.Time = time;
        }

        return shifted;
    }

    /// <summary>Names the first segment that overlaps others at length, and the remedy. Null if none does.</summary>
    internal static string? DescribeRestart(SignalSet signals, Recording recording) =>
        (from signal in signals.Channels
         from overlap in Overlaps.Within(signal)
         where overlap.IsRestart
         let source = recording.FindSource(signal.Source)!
         let start = signal.Times[overlap.FirstSample] - source.ClockOffset
         from jump in source.ClockJumps.OrderBy(jump => Math.Abs(jump.ToTime + OffsetOf(source, jump) - start)).Take(1)
         select $"Segment {jump.Segment} of '{source.Id}' overlaps earlier samples. It starts in batch "
             + $"{jump.Sequence}, where the clock jumps back from {jump.FromTime} s to {jump.ToTime} s. Set a clock "
             + "offset for that segment, which is how much later its samples were measured than their times say.")
        .FirstOrDefault();

    private static double OffsetOf(Source source, ClockJump jump) =>
        source.SegmentOffsets.LastOrDefault(offset => offset.Start.Segment <= jump.Segment)?.Seconds ?? 0;

    /// <param name="times">Of one channel, or of the markers, in one batch.</param>
    private static double[] Shift(double[] times, long sequence, IReadOnlyList<SegmentOffset> offsets)
    {
        var showsJump = times.Zip(times.Skip(1)).Any(pair => pair.Second < pair.First);
        var (shifted, jumps, seconds) = (new double[times.Length], 0, 0.0);
        for (var i = 0; i < times.Length; i++)
        {
            if (i == 0 || times[i] < times[i - 1])
            {
                jumps += i == 0 ? 0 : 1;
                seconds = offsets.LastOrDefault(offset => IsPast(offset.Start))?.Seconds ?? 0;
            }

            shifted[i] = times[i] + seconds;
        }

        return shifted;

        bool IsPast(ClockJump jump)
        {
            if (sequence != jump.Sequence || jumps > 0)
            {
                return (sequence, jumps).CompareTo((jump.Sequence, jump.PlaceInBatch)) >= 0;
            }

            // Where this channel does not jump as the one that reported the jump did, only its times can tell.
            return showsJump == jump.PlaceInBatch > 0
                ? !showsJump
                : Math.Abs(times[0] - jump.ToTime) < Math.Abs(times[0] - jump.FromTime);
        }
    }
}
