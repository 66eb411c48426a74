using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Whippr;

/// <summary>Cuts a record into equal repeats that each start with their baseline, as whippr does.</summary>
internal static class WhipprRepeats
{
    /// <summary>Each repeat's breaths, timed from where whippr takes its onset to be.</summary>
    public static Breath[][] Split(Series series, IReadOnlyList<double> onsets)
    {
        if (onsets.Where(onset => onset <= series.Times[0] || onset >= series.Times[^1]).ToList() is [var outside, ..])
        {
            throw Refusals.OnsetOutside(outside, series);
        }

        var origin = Origin(series.Times[0]);
        var baselineLength = onsets[0] - origin;
        var length = onsets.Count > 1 ? onsets[1] - onsets[0] : series.Times[^1] - origin;
        if (baselineLength >= length || onsets.Index().Any(o => Math.Abs(o.Item - onsets[0] - o.Index * length) > 1e-6))
        {
            throw RefusalException.BadData(
                "UNEQUAL_REPEATS",
                "whippr's procedure needs repeats of equal length, the first starting with the "
                + "record. Leave out `preset`.");
        }

        var record = Pad([.. series.Times.Select((time, index) => new Breath(time, series.Values[index], 0, index))]);
        var repeats = record.ToLookup(breath => Math.Max(0, (int)Math.Ceiling(breath.Time / length) - 1));
        return
        [
            .. onsets.Select((_, repeat) => Pad([.. repeats[repeat]])
                .Select(breath => breath with { Time = breath.Time - baselineLength, Repeat = repeat })
                .ToArray()),
        ];
    }

    /// <summary>Copies the first breath back to a multiple of 10 s, and counts time from there.</summary>
    private static Breath[] Pad(Breath[] breaths)
    {
        if (breaths is not [var first, ..])
        {
            return breaths;
        }

        var origin = Origin(first.Time);
        var padded = origin < first.Time ? [first with { Time = origin }, .. breaths] : breaths;
        return [.. padded.Select(breath => breath with { Time = breath.Time - origin })];
    }

    private static double Origin(double firstTime) =>
        Math.Truncate(firstTime) % 10 == 0 ? firstTime : 10 * Math.Floor(firstTime / 10);
}
