using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Reports.Inspections;

/// <summary>An inspection as a terminal shows it.</summary>
public static class InspectionSummary
{
    private const int MaxMarkers = 30;

    // A cart exports a hundred columns. With more custom channels than this, only their names are shown.
    private const int MaxCustomRows = 12;

    public static IEnumerable<ReportTable> Of(Inspection file)
    {
        var custom = file.Channels.Where(channel => StandardChannels.UnitOf(channel.Name) is null).ToList();
        var named = custom.Count > MaxCustomRows && custom.Count < file.Channels.Count ? custom : [];
        var shown = file.Channels.Except(named).ToList();
        var markers = file.Markers.Take(MaxMarkers).Select(marker => new[] { $"{marker.Time:0.###}", marker.Label });
        var moreMarkers = file.Markers.Count - MaxMarkers;
        return
        [
            ReportTable.Line($"{file.File}: {file.Format} ({file.Layout})"),
            Line("Subject", [SubjectText.Describe(file.Subject), file.Subject?.Group ?? ""]),
            Line("Clock at 0 s", [file.StartClock]),
            new("", ["channel", "unit", "samples", "time (s)", "rate (Hz)", "mean", "column"], [.. shown.Select(Row)]),
            Line("Other channels (see --json)", named.Select(NameOf)),
            .. shown.Where(channel => channel.GapCount > 0).GroupBy(Gaps)
                .Select(alike => Line($"Gaps in {string.Join(", ", alike.Select(NameOf))}", [alike.Key])),
            Line("Columns without data", file.IgnoredColumns),
            new("", ["time (s)", "marker"], [.. markers]),
            Line("More markers (see --json)", [moreMarkers > 0 ? $"{moreMarkers:N0}" : ""]),
        ];
    }

    /// <summary>Empty, and so not shown, where there are no items.</summary>
    private static ReportTable Line(string title, IEnumerable<string> items) => ReportTable.Line(
        string.Join(", ", items.Where(item => item != "")) is { Length: > 0 } list ? $"{title}: {list}" : "");

    private static string NameOf(InspectedChannel channel) =>
        channel.Source.Length > 0 ? $"{channel.Source}/{channel.Name}" : channel.Name;

    private static string[] Row(InspectedChannel channel) =>
    [
        NameOf(channel),
        channel.Unit,
        $"{channel.Count:N0}",
        $"{channel.FirstTime:0.##} to {channel.LastTime:0.##}",
        channel.Regular ? $"{channel.Rate:G5}" : $"about {channel.Rate:0.###}",
        Math.Abs(channel.Mean) is >= 1000 and < 1e9 ? $"{channel.Mean:F1}" : $"{channel.Mean:G4}",
        channel.UnitGuessed ? $"{channel.Column} ({channel.ColumnUnit}, guessed)" : channel.Column,
    ];

    private static string Gaps(InspectedChannel channel)
    {
        const int MaxGaps = 5;
        var first = string.Join(
            ", ", channel.Gaps.Take(MaxGaps).Select(gap => $"{gap.StartTime:0.##} to {gap.EndTime:0.##} s"));
        return channel.GapCount > MaxGaps ? $"{first} and {channel.GapCount - MaxGaps:N0} more" : first;
    }
}
