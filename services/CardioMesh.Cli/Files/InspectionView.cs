using CardioMesh.Cli.Output;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Cli.Files;

/// <summary>Prints an inspection for a person.</summary>
internal static class InspectionView
{
    private const int MaxMarkers = 30;

    // A cart exports a hundred columns. With more custom channels than this, only their names are shown.
    private const int MaxCustomRows = 12;

    public static void Print(Inspection inspection)
    {
        Terminal.Line($"{inspection.File}: {inspection.Format} ({inspection.Layout})");
        Line("Subject", Describe(inspection.Subject));
        Line("Clock at 0 s", inspection.StartClock.Length > 0 ? [inspection.StartClock] : []);

        var custom = inspection.Channels.Where(channel => StandardChannels.UnitOf(channel.Name) is null).ToList();
        var named = custom.Count > MaxCustomRows && custom.Count < inspection.Channels.Count ? custom : [];
        var shown = inspection.Channels.Except(named).ToList();
        if (shown.Count > 0)
        {
            Terminal.Table(
                ["channel", "unit", "samples", "time (s)", "rate (Hz)", "mean", "column"], shown.Select(Row));
        }

        Line("Other channels (see --json)", named.Select(NameOf));
        foreach (var alike in shown.Where(channel => channel.GapCount > 0).GroupBy(Gaps))
        {
            Terminal.Line($"Gaps in {string.Join(", ", alike.Select(NameOf))}: {alike.Key}");
        }

        Line("Columns without data", inspection.IgnoredColumns);
        if (inspection.Markers.Count > 0)
        {
            Terminal.Table(
                ["time (s)", "marker"],
                inspection.Markers.Take(MaxMarkers).Select(marker => new[] { $"{marker.Time:0.###}", marker.Label }));
            Line(
                "More markers (see --json)",
                inspection.Markers.Count > MaxMarkers ? [$"{inspection.Markers.Count - MaxMarkers:N0}"] : []);
        }

        Terminal.Warnings(inspection.Warnings);
        Terminal.Line();
    }

    private static void Line(string title, IEnumerable<string> items)
    {
        if (string.Join(", ", items) is { Length: > 0 } list)
        {
            Terminal.Line($"{title}: {list}");
        }
    }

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

    private static IEnumerable<string> Describe(SubjectAttributes? subject) =>
        new[]
        {
            subject?.Sex,
            subject is { HasAge: true } ? $"{subject.Age:0.#} years" : null,
            subject is { HasMass: true } ? $"{subject.Mass:0.#} kg" : null,
            subject is { HasHeight: true } ? $"{subject.Height:0.#} cm" : null,
            subject?.Group,
        }.OfType<string>().Where(text => text.Length > 0);
}
