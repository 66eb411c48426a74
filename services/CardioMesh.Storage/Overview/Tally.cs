using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Storage.Overview;

/// <summary>What one recording adds to its subject's numbers.</summary>
/// <param name="LastBatch">In seconds since 1970, or 0.</param>
internal readonly record struct Tally(bool IsOpen, long LastBatch, long Gaps, long Jumps)
{
    public static Tally Of(Recording recording)
    {
        var (lastBatch, gaps, jumps) = (0L, 0L, 0L);
        for (var i = 0; i < recording.Sources.Count; i++)
        {
            if (recording.Sources[i] is var source && !LiveProgress.IsDerived(source.Id))
            {
                lastBatch = Math.Max(lastBatch, source.LastBatchTime?.Seconds ?? 0);
                gaps += ChannelGaps.CountIn(source);
                jumps += source.ClockJumpCount;
            }
        }

        return new(recording.CloseTime is null, lastBatch, gaps, jumps);
    }
}
