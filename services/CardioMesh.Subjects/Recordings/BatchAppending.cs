using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Subjects.Recordings;

/// <summary>What the next batch of a source does to its recording's cursors and extents.</summary>
internal static class BatchAppending
{
    private const int MaxListedJumps = 20;

    /// <returns>A changed copy of the recording, and what the sender should hear of.</returns>
    /// <exception cref="RefusalException">A unit has changed, or there are too many channels.</exception>
    public static (Recording After, List<string> Warnings) Append(
        Recording before, Batch batch, Timestamp now, Limits limits)
    {
        var after = before.Clone();
        var source = after.GetOrAddSource(batch.Source, limits);
        var jumpsBefore = source.ClockJumpCount;
        foreach (var signal in batch.Channels.Where(signal => signal.Values.Count > 0))
        {
            Extend(source, ExtentOf(source, signal), signal, batch.Sequence);
        }

        limits.CheckChannels(after.Sources.Sum(each => each.Channels.Count));
        source.LastSequence = batch.Sequence;
        source.LastBatchTime = now;

        List<string> warnings = source.ClockJumpCount > jumpsBefore
            ? [$"The clock of '{source.Id}' jumps backwards in batch {batch.Sequence}. A new segment starts there."]
            : [];
        return (after, warnings);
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
        for (var i = 0; i < signal.Values.Count; i++)
        {
            var time = signal.TimeAt(i);
            // Every channel of the source shows the same jump; the first to show it reports it.
            if (time < extent.LastTime && ++extent.ClockJumpCount > source.ClockJumpCount)
            {
                source.ClockJumpCount = extent.ClockJumpCount;
                if (source.ClockJumps.Count < MaxListedJumps)
                {
                    source.ClockJumps.Add(
                        new ClockJump { Sequence = sequence, FromTime = extent.LastTime, ToTime = time });
                }
            }

            ChannelGaps.Observe(extent, time - extent.LastTime, extent.Count + i);
            extent.LastTime = time;
        }

        extent.Count += signal.Values.Count;
    }
}
