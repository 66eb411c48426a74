using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>
/// Keeps where a channel has samples, as stretches without a long gap. They are the same whatever the order in which
/// the samples came, so triggers that follow them are too.
/// </summary>
internal static class Stretches
{
    /// <summary>Seconds.</summary>
    private const double LongestGap = 3600;

    /// <summary>A stretch after a long gap is taken for a wrong timestamp until it has lasted this long.</summary>
    private const double ShortestTrusted = 120;

    /// <summary>A channel with longer steps than this has lone samples by its nature.</summary>
    private const double LongestDenseStep = 60;

    // They are stored again with every batch.
    private const int MaxCount = 16;
    private const int MaxStrays = 4;

    public static void Add(ChannelExtent extent, Signal signal)
    {
        var (from, to) = (signal.TimeAt(0), signal.TimeAt(0));
        for (var i = 1; i < signal.Values.Count; i++)
        {
            var time = signal.TimeAt(i);
            if (time < to || time > to + LongestGap)
            {
                Add(extent, from, to);
                from = time;
            }

            to = time;
        }

        Add(extent, from, to);
    }

    /// <summary>The time of its latest sample, leaving out any strays: a few that lie far beyond the rest.</summary>
    public static double Reach(this ChannelExtent extent) => extent.Stretches[LastTrusted(extent)].To;

    public static int StrayCount(this ChannelExtent extent) => extent.Stretches.Count - 1 - LastTrusted(extent);

    /// <summary>Whether the stretches follow from what a release that kept none has noted of the channel.</summary>
    public static bool TryInfer(ChannelExtent extent)
    {
        if (extent is { Stretches.Count: 0, ClockJumpCount: 0, LongestGap: <= LongestGap })
        {
            extent.Stretches.Add(new TimeInterval { From = extent.FirstTime, To = extent.LastTime });
        }

        return extent.Stretches.Count > 0;
    }

    private static int LastTrusted(ChannelExtent extent)
    {
        var (stretches, last) = (extent.Stretches, extent.Stretches.Count - 1);
        while (last > 0 && stretches[last].To - stretches[last].From < ShortestTrusted)
        {
            last--;
        }

        return last == stretches.Count - 1 || IsDense(extent) ? last : stretches.Count - 1;
    }

    private static bool IsDense(ChannelExtent extent) =>
        extent.Count >= 2 * extent.Stretches.Count
        && extent.Stretches.Sum(stretch => stretch.To - stretch.From) <= LongestDenseStep * extent.Count;

    private static void Add(ChannelExtent extent, double from, double to)
    {
        var (stretches, at) = (extent.Stretches, 0);
        while (at < stretches.Count && stretches[at].To + LongestGap < from)
        {
            at++;
        }

        if (at == stretches.Count || stretches[at].From - LongestGap > to)
        {
            stretches.Insert(at, new TimeInterval { From = from, To = to });
            Bound(extent);
            return;
        }

        (stretches[at].From, stretches[at].To) = (Math.Min(stretches[at].From, from), Math.Max(stretches[at].To, to));
        while (at + 1 < stretches.Count && stretches[at + 1].From - LongestGap <= stretches[at].To)
        {
            JoinToNext(extent, at);
        }
    }

    private static void Bound(ChannelExtent extent)
    {
        if (extent.Stretches is not { Count: > MaxCount } stretches)
        {
            return;
        }

        var trusted = LastTrusted(extent);
        if (stretches.Count - 1 - trusted > MaxStrays)
        {
            stretches.RemoveAt(stretches.Count - 1);
        }
        else
        {
            JoinToNext(extent, Enumerable.Range(0, trusted).MinBy(at => stretches[at + 1].From - stretches[at].To));
        }
    }

    private static void JoinToNext(ChannelExtent extent, int at)
    {
        extent.Stretches[at].To = Math.Max(extent.Stretches[at].To, extent.Stretches[at + 1].To);
        extent.Stretches.RemoveAt(at + 1);
    }
}
