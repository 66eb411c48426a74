using CardioMesh.Core.Signals;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;

namespace CardioMesh.Reports.Inspections;

/// <summary>What was understood and what was guessed in a file.</summary>
public static class InspectionReport
{
    private const int MaxChannels = 16;
    private const int MaxMarkers = 50;

    public static Report Of(Inspection file, SignalSet signals)
    {
        // A cart can export a hundred columns, which would bury the few that analyses use.
        var channels = file.Channels.OrderBy(channel => StandardChannels.UnitOf(channel.Name) is null).ToList();
        (string Name, string Value)[] facts =
        [
            ("Format", file.Format),
            ("Stored as", file.Layout),
            ("Subject", SubjectText.Describe(file.Subject)),
            ("Other channels", string.Join(", ", channels.Skip(MaxChannels).Select(channel => channel.Name))),
            ("Columns left out", string.Join(", ", file.IgnoredColumns)),
        ];
        return new("What was read")
        {
            Subtitle = file.File,
            Warnings = file.Warnings,
            Figure = SignalFigure.Of(signals, maxChannels: 4),
            Tables =
            [
                new(
                    "Channels",
                    ["", "unit", "column", "samples", "time (s)", "mean", "gaps"],
                    [.. channels.Take(MaxChannels).Select(Row)]),
                ReportTable.OfFacts(
                    file.Markers.Count > MaxMarkers ? $"The first {MaxMarkers} markers" : "Markers",
                    file.Markers.Take(MaxMarkers).Select(marker => ($"{marker.Time:0.###} s", marker.Label))),
                ReportTable.OfFacts("File", facts.Where(fact => fact.Value != "")),
            ],
        };
    }

    private static string[] Row(InspectedChannel channel) =>
    [
        channel.Name,
        channel.Unit + (channel.UnitGuessed ? " (guessed)" : ""),
        channel.Column,
        $"{channel.Count:N0}",
        $"{channel.FirstTime:0.#} to {channel.LastTime:0.#}",
        $"{channel.Mean:G5}",
        $"{channel.GapCount}",
    ];
}
