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

    /// <returns>A changed copy of the recording, and what the sender should hear of.</returns>
    /// <exception cref="RefusalException">A unit has changed, or there are too many channels.</exception>
    public static (Recording After, List<string> Warnings) Append(
        Recording before, Batch batch, Timestamp now, Limits limits)
    {
        var after = before.Clone();
        var source = after.GetOrAddSource(batch.Source, limits);
        var (jumpsBefore, straysBefore) = (source.ClockJumpCount, StraysIn(source));
        Take(source, batch);

        limits.CheckChannels(after.Sources.Sum(each => each.Channels.Count));
        source.LastSequence = batch.Sequence;
        source.LastBatchTime = now;

        List<string> warnings = source.ClockJumpCount > jumpsBefore
            ? [$"The clock of '{source.Id}' jumps backwards in batch {batch.Sequence}. A new segment starts there."]
            : [];
        if (StraysIn(source) > straysBefore)
        {
            warnings.Add(
                $"Batch {batch.Sequence} of '{source.Id}' has a time over an hour beyond the other samples. "
                + "It is stored, but analyses leave it out unless two minutes of samples follow it.");
        }

        return (after, warnings);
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

    private static int StraysIn(Source source)
    {
        var count = 0;
        for (var i = 0; i < source.Channels.Count; i++)
        {
            if (source.Channels[i] is { Stretches.Count: > 1 } extent)
            {
                count += extent.Stretches.Count(stretch => stretch.From > extent.Reach());
            }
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
