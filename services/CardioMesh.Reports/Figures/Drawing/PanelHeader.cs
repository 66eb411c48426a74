using CardioMesh.V1;
using OxyPlot;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>What stands above a panel's data, and so never covers it: title, legend, and the markers' text.</summary>
internal sealed class PanelHeader(Panel panel, string letter, Scale x)
{
    private const double LineHeight = 17;
    private const double KeyWidth = 18;
    private const double KeyGap = 5;
    private const double EntryGap = 12;

    private readonly List<(Layer Layer, string Text, double Left, int Line)> legend = Arrange(panel, x.Length);

    /// <summary>The markers in range, without those that would fall on another's line.</summary>
    public List<Marker> Markers { get; } =
    [
        .. panel.Events
            .Where(marker => x.Contains(marker.Time))
            .OrderBy(marker => marker.Time)
            .DistinctBy(marker => x.Cell(marker.Time, 3)),
    ];

    public double Height =>
        LineHeight * Math.Max(
            TitleLines + LegendLines + (Markers.Any(marker => marker.Label != "") ? 1 : 0), letter == "" ? 0 : 1);

    private int TitleLines => panel.Title == "" ? 0 : 1;

    private int LegendLines => legend is [.., var last] ? last.Line + 1 : 0;

    public void Draw(IRenderContext canvas, double cellLeft, double top, OxyRect data)
    {
        var middle = top + LineHeight / 2 - 2;
        canvas.Write(letter, cellLeft + 6, middle, 14, isBold: true);
        canvas.Write(
            Lettering.Fit(panel.Title, Lettering.Normal + 1, data.Width),
            data.Left,
            middle,
            Lettering.Normal,
            isBold: true);
        foreach (var (layer, text, left, line) in legend)
        {
            var y = middle + (TitleLines + line) * LineHeight;
            layer.DrawKey(canvas, new OxyRect(data.Left + left, y - 5, KeyWidth, 10));
            canvas.Write(text, data.Left + left + KeyWidth + KeyGap, y, Lettering.Small);
        }

        foreach (var (index, marker) in Markers.Index())
        {
            var offset = x.Offset(marker.Time);
            var room = (index + 1 < Markers.Count ? x.Offset(Markers[index + 1].Time) : data.Width + 14) - offset - 4;
            if (Lettering.Fit(marker.Label, Lettering.Small, room) is not "…" and var text)
            {
                canvas.Write(text, data.Left + offset, data.Top - 8, Lettering.Small);
            }
        }
    }

    private static List<(Layer, string, double, int)> Arrange(Panel panel, double width)
    {
        var entries = new List<(Layer, string, double, int)>();
        var (left, line) = (0.0, 0);
        var labelled = panel.Layers.Where(layer => layer.Label != "");
        foreach (var layer in labelled.DistinctBy(layer => (layer.Label, layer.Ink)))
        {
            var text = Lettering.Fit(layer.Label, Lettering.Small, width - KeyWidth - KeyGap);
            var length = KeyWidth + KeyGap + Lettering.Width(text, Lettering.Small);
            if (left > 0 && left + length > width)
            {
                (left, line) = (0, line + 1);
            }

            entries.Add((layer, text, left, line));
            left += length + EntryGap;
        }

        return entries;
    }
}
