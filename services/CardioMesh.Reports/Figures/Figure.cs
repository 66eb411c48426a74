using CardioMesh.Reports.Figures.Drawing;

namespace CardioMesh.Reports.Figures;

/// <summary>
/// Rows of panels. Where there are several, each is lettered A, B, C, save those stacked under another.
/// </summary>
/// <param name="description">What it shows: its caption in a report, and its name for a screen reader.</param>
public sealed class Figure(string description)
{
    private readonly List<Panel[]> rows = [];

    public string Description { get; } = description;

    /// <summary>
    /// In CSS pixels. The default is 180 mm, a journal's full width, at which the text is 8 to 9 points.
    /// </summary>
    public double Width { get; init; } = 680;

    /// <summary>Adds panels side by side, in equal widths.</summary>
    public Figure Row(params IEnumerable<Panel> panels)
    {
        if (panels.ToArray() is { Length: > 0 } row)
        {
            rows.Add(row);
        }

        return this;
    }

    /// <summary>One SVG element with no ids, styles or scripts, so it serves as a file or inside any page.</summary>
    public string ToSvg() => FigureLayout.Draw(rows, Width, Description);
}
