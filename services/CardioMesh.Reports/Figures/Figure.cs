using System.Text;
using CardioMesh.Reports.Figures.Drawing;
using OxyPlot;

namespace CardioMesh.Reports.Figures;

/// <summary>Each is its files' extension.</summary>
public enum FigureFormat
{
    Svg,
    Pdf,
    Png,
}

/// <summary>
/// Rows of panels. Where there are several, each is lettered A, B, C, save those stacked under another.
/// </summary>
/// <param name="description">What it shows: its caption in a report, and its name for a screen reader.</param>
public sealed class Figure(string description)
{
    /// <summary>The usual widths of a journal's figures, in millimetres.</summary>
    public const double OneColumn = 85, TwoColumns = 180;

    public string Description { get; } = description;

    /// <summary>In CSS pixels. The text is 8 to 9 points at any width. Default: two columns.</summary>
    public double Width { get; init; } = PixelsIn(TwoColumns);

    /// <summary>Where the x axis of a panel that fills its row begins and ends.</summary>
    public (double Left, double Right) DataEdges => (FigureLayout.LeftMargin, Width - FigureLayout.RightMargin);

    private List<Panel[]> Rows { get; init; } = [];

    /// <summary>Adds panels side by side, in equal widths. In a narrow figure they go one below another.</summary>
    public Figure Row(params IEnumerable<Panel> panels)
    {
        if (panels.ToArray() is { Length: > 0 } row)
        {
            Rows.Add(row);
        }

        return this;
    }

    public Figure AtWidth(double millimetres) => new(Description) { Width = PixelsIn(millimetres), Rows = Rows };

    /// <summary>One SVG element with no ids, styles or scripts, so it serves as a file or inside any page.</summary>
    public string ToSvg()
    {
        var canvas = new SvgCanvas();
        return canvas.ToSvg(Width, Draw(canvas), Description);
    }

    /// <summary>A PDF embeds its fonts, and a PNG has 300 dots an inch.</summary>
    public byte[] ToFile(FigureFormat format) => format switch
    {
        FigureFormat.Pdf => PrintFormats.Pdf(Width, Description, Draw),
        FigureFormat.Png => PrintFormats.Png(Width, Draw),
        _ => Encoding.UTF8.GetBytes(ToSvg()),
    };

    private static double PixelsIn(double millimetres) => Math.Round(millimetres * 96 / 25.4);

    private double Draw(IRenderContext canvas) => FigureLayout.Draw(Rows, Width, canvas);
}
