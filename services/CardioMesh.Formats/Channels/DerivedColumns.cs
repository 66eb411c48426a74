using CardioMesh.Core.Signals;

namespace CardioMesh.Formats.Channels;

/// <summary>The standard channels that a file lacks, but that follow from its others row by row.</summary>
internal static class DerivedColumns
{
    public static IEnumerable<ColumnMeaning> Of(List<ColumnMeaning> meanings, RawRecording recording, bool isGrowing)
    {
        foreach (var sensor in meanings.GroupBy(meaning => meaning.Column.Label.Source))
        {
            if (Find("thb") is null && (Find("hhb"), Find("o2hb")) is ({ } hhb, { } o2hb)
                && hhb.Column.Times == o2hb.Column.Times)
            {
                yield return Derived("thb", hhb, "hhb + o2hb", row => Math.Round(hhb[row] + o2hb[row], 9));
            }

            if (Find("hr") is null && Find("rr") is { } intervals && intervals.Column.Values.Typical() > 0)
            {
                yield return HeartRate(intervals, recording, isGrowing);
            }

            ColumnMeaning? Find(string channel) =>
                sensor.FirstOrDefault(meaning => meaning.Channel == channel && meaning.IsStandard);
        }
    }

    private static ColumnMeaning HeartRate(ColumnMeaning intervals, RawRecording recording, bool isGrowing)
    {
        var flagNames = recording.Device?.BeatFlags.Select(Spelling.Key).ToList() ?? [];
        var flags = recording.Columns.FindAll(
            column => column.Times == intervals.Column.Times && flagNames.Contains(column.Label.Key));
        var beats = Enumerable.Range(0, intervals.Column.Values.Length).Where(row => intervals[row] > 0).ToList();
        var trusted = beats.FindAll(row => flags.TrueForAll(flag => flag.Values[row] is 0 or double.NaN));
        var isNormal = NormalBeats.Among([.. trusted.Select(row => intervals[row])]);
        var kept = trusted.SkipLast(isGrowing ? NormalBeats.Reach : 0).Where((_, beat) => isNormal[beat]).ToHashSet();
        recording.Warnings.Note(
            "HEART_RATE_FROM_INTERVALS",
            $"hr comes from the intervals between beats. Of {beats.Count:N0}, it leaves out "
            + $"{beats.Count - trusted.Count:N0} that the device flags and {isNormal.Count(normal => !normal):N0} "
            + "that look ectopic or missed.");
        return Derived("hr", intervals, "60000 / rr", row => kept.Contains(row) ? 60_000 / intervals[row] : double.NaN);
    }

    private static ColumnMeaning Derived(string channel, ColumnMeaning from, string formula, Func<int, double> valueAt)
    {
        var values = new SampleBuffer();
        for (var row = 0; row < from.Column.Values.Length; row++)
        {
            values.Add(valueAt(row));
        }

        var label = new ColumnLabel(formula, "") { Source = from.Column.Label.Source };
        return new(from.Column with { Label = label, Values = values }, channel, Synonyms.UnitOf(channel)!);
    }
}
