using CardioMesh.Formats.Channels;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// What a stream's clock lags the recorder's, as measured every few seconds. Between resets of the clock the lag is a
/// straight line, and single measurements stray from it when the network is busy.
/// </summary>
internal sealed class XdfClock
{
    /// <summary>Seconds. No drift or network moves an offset this far between two measurements.</summary>
    private const double LeastReset = 1;

    private readonly List<List<(double Time, double Offset)>> parts = [];

    /// <summary>Replaces a regular stream's stamps by a straight line, in each stretch where they go back.</summary>
    /// <returns>Whether there was such a stretch.</returns>
    public static bool Dejitter(SampleBuffer times, double step)
    {
        var (first, goesBack, isChanged) = (0, false, false);
        for (var end = 1; end <= times.Length; end++)
        {
            if (Math.Abs(times[end] - times[end - 1]) <= Math.Max(LeastReset, 5 * step))
            {
                goesBack |= times[end] <= times[end - 1];
                continue;
            }

            isChanged |= goesBack && Straighten(times, first, end);

            (first, goesBack) = (end, false);
        }

        return isChanged;
    }

    public void Add(double time, double offset)
    {
        if (!(Math.Abs(time) < 1e12 && Math.Abs(offset) < 1e12))
        {
            throw XdfFile.Damaged("a clock's offset is not a time");
        }

        if (parts is not [.., [.., var last]] || time < last.Time || Math.Abs(offset - last.Offset) > LeastReset)
        {
            parts.Add([]);
        }

        parts[^1].Add((time, offset));
    }

    /// <summary>Puts the times on the recorder's clock.</summary>
    /// <returns>The number of resets among them.</returns>
    public int Apply(SampleBuffer times)
    {
        // One stray measurement between two that agree is no reset.
        var kept = parts.Where((part, index) => part.Count > 1 || index == 0 || index == parts.Count - 1
            || Math.Abs(parts[index - 1][^1].Offset - parts[index + 1][0].Offset) > LeastReset).ToList();
        var (lines, at, resets, previous) = (kept.ConvertAll(LineThrough), 0, 0, double.NaN);
        for (var row = 0; row < times.Length && kept.Count > 0; row++)
        {
            var time = times[row];
            var wentBack = time < previous - LeastReset;
            while (at + 1 < kept.Count && (wentBack || Distance(kept[at + 1], time) < Distance(kept[at], time)))
            {
                resets += row > 0 && Math.Abs(kept[at + 1][0].Offset - kept[at][^1].Offset) > LeastReset ? 1 : 0;
                (at, wentBack) = (at + 1, false);
            }

            (times[row], previous) = (time + lines[at](time), time);
        }

        return resets;
    }

    private static bool Straighten(SampleBuffer times, int first, int end)
    {
        var (rows, origin) = (Generate.LinearRange(0, end - first - 1), times[first]);
        var (start, slope) = Fit.Line(rows, Array.ConvertAll(rows, row => times[first + (int)row] - origin));
        for (var row = first; row < end && slope > 0; row++)
        {
            times[row] = origin + start + slope * (row - first);
        }

        return slope > 0;
    }

    private static double Distance(List<(double Time, double Offset)> part, double time) =>
        Math.Max(0, Math.Max(part[0].Time - time, time - part[^1].Time));

    /// <summary>Through the medians of the two halves, which strays do not move. Too few give no slope.</summary>
    private static Func<double, double> LineThrough(List<(double Time, double Offset)> part)
    {
        var (early, late) = (Middle(part[..((part.Count + 1) / 2)]), Middle(part[(part.Count / 2)..]));
        var slope = part.Count >= 6 && late.Time > early.Time
            ? (late.Offset - early.Offset) / (late.Time - early.Time)
            : 0;
        var level = part.Select(point => point.Offset - slope * (point.Time - early.Time)).Median();
        return time => level + slope * (time - early.Time);

        static (double Time, double Offset) Middle(List<(double Time, double Offset)> points) =>
            (points.Select(point => point.Time).Median(), points.Select(point => point.Offset).Median());
    }
}
