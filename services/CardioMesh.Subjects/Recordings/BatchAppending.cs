using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Subjects.Recordings;

/// <summary>What the next batch of a source does to its recording's cursors and extents.</summary>
internal static class BatchAppending
{
    private const int MaxListedJumps = 20;

    // Only a listed jump can be given an offset, so there is more room for those that may need one.
    private const int MaxListedWithLongJumps = 100;

    /// <returns>What the sender should hear of.</returns>
    /// <exception cref="RefusalException">
    /// A unit has changed, or there are too many channels. The recording is then half changed.
    /// </exception>
    public static IReadOnlyList<string> Append(
        Recording recording, Source source, Batch batch, DateTimeOffset now, Limits limits)
    {
        var (channelsBefore, jumpsBefore, straysBefore) =
            (source.Channels.Count, source.ClockJumpCount, StraysIn(source));
        Take(source, batch);
        if (source.Channels.Count > channelsBefore)
        {
            limits.CheckChannels(recording.Sources.Sum(each => each.Channels.Count));
        }

        // In place, because a new message would outlive the next collection.
        var (stamp, time) = (source.LastBatchTime ??= new(), now.ToTimestamp());
        (stamp.Seconds, stamp.Nanos, source.LastSequence) = (time.Seconds, time.Nanos, batch.Sequence);

        string[] warnings = source.ClockJumpCount > jumpsBefore
            ? [$"The clock of '{source.Id}' jumps backwards in batch {batch.Sequence}. A new segment starts there."]
            : [];
        return StraysIn(source) > straysBefore ? [.. warnings, StrayWarning(batch)] : warnings;
    }

    /// <summary>Adds the batch's samples and markers to what the source says of them.</summary>
    public static void Take(Source source, Batch batch)
    {
        var shifted = batch.WithSegmentOffsets(source.SegmentOffsets);
        for (var i = 0; i < batch.Channels.Count; i++)
        {
            if (batch.Channels[i] is { Values.Count: > 0 } signal)
            {
                var extent = ExtentOf(source, signal);
                Extend(source, extent, signal, batch.Sequence);
                Stretches.Add(extent, shifted.Channels[i]);
            }
        }

        if (source.HasMarkerCount)
        {
            source.MarkerCount += batch.Markers.Count;
        }
    }

    private static string StrayWarning(Batch batch) =>
        $"Batch {batch.Sequence} of '{batch.Source}' has a time over an hour beyond the other samples. "
        + "It is stored, but analyses leave it out unless two minutes of samples follow it.";

    private static int StraysIn(Source source)
    {
        var count = 0;
        for (var i = 0; i < source.Channels.Count; i++)
        {
            count += source.Channels[i].StrayCount();
        }

        return count;
    }

    private static ChannelExtent ExtentOf(Source source, Signal signal)
    {
        var unit = signal.EffectiveUnit();
        if (Find(source, signal.Name) is not { } known)
        {
            var start = signal.TimeAt(0);
            source.Channels.Add(
                new ChannelExtent { Name = signal.Name, Unit = unit, FirstTime = start, LastTime = start });
            return source.Channels[^1];
        }

        return known.Unit == unit
            ? known
            : throw RefusalException.BadData(
                "UNIT_CHANGED",
                $"'{signal.Name}' was in '{known.Unit}' and is now in '{unit}'. Keep one unit for a channel.");
    }

    // A loop, because a query would allocate for every channel of every batch.
    private static ChannelExtent? Find(Source source, string channel)
    {
        for (var i = 0; i < source.Channels.Count; i++)
        {
            if (source.Channels[i].Name == channel)
            {
                return source.Channels[i];
            }
        }

        return null;
    }

    private static void Extend(Source source, ChannelExtent extent, Signal signal, long sequence)
    {
        var place = 0;
        for (var i = 0; i < signal.Values.Count; i++)
        {
            var time = signal.TimeAt(i);
            place += i > 0 && time < extent.LastTime ? 1 : 0;
            // Every channel of the source shows the same jump; the first to show it reports it.
            if (time < extent.LastTime && ++extent.ClockJumpCount > source.ClockJumpCount)
            {
                source.ClockJumpCount = extent.ClockJumpCount;
                var isLong = extent.LastTime - time > ClockOverlap.LongestStepBack;
                if (source.ClockJumps.Count < (isLong ? MaxListedWithLongJumps : MaxListedJumps))
                {
                    source.ClockJumps.Add(new ClockJump
                    {
                        Sequence = sequence,
                        FromTime = extent.LastTime,
                        ToTime = time,
                        Segment = source.ClockJumpCount + 1,
                        PlaceInBatch = place,
                    });
                }
            }

            ChannelGaps.Observe(extent, time - extent.LastTime, extent.Count + i);
            extent.LastTime = time;
        }

        extent.Count += signal.Values.Count;
    }
}
