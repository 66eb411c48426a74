using System.Xml.Linq;
using OxyPlot;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>
/// What OxyPlot draws on. Its own exporter takes one panel, and writes ids that clash when figures share a page and
/// baselines that many editors ignore.
/// </summary>
internal sealed class SvgCanvas : ClippingRenderContext
{
    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly XElement drawing = Element(
        "g", ("font-family", "Helvetica, Arial, sans-serif"), ("stroke-linejoin", "round"));
    private XElement? clipped;

    public SvgCanvas() => RendersToScreen = false;

    public string ToSvg(double width, double height, string description)
    {
        var root = Element(
            "svg",
            ("width", Round(width)),
            ("height", Round(height)),
            ("viewBox", $"0 0 {Round(width)} {Round(height)}"),
            ("role", "img"));
        root.Add(new XElement(Svg + "title", SafeText.Of(description)));
        root.Add(Element("rect", ("width", "100%"), ("height", "100%"), ("fill", "#fff")), drawing);
        return root.ToString(SaveOptions.DisableFormatting);
    }

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0)
        {
            var dashes = dashArray is null ? null : string.Join(
                ' ', dashArray.Select(length => Round(length * thickness)));
            Paint(
                Element("polyline", ("points", List(points)), ("stroke-dasharray", dashes)),
                OxyColors.Undefined,
                stroke,
                thickness);
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin) =>
        Paint(Element("polygon", ("points", List(points))), fill, stroke, thickness);

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        var circle = Element(
            "circle", ("cx", Round(rect.Center.X)), ("cy", Round(rect.Center.Y)), ("r", Round(rect.Width / 2)));
        Paint(circle, fill, stroke, thickness);
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string? fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        if (string.IsNullOrEmpty(text))
        {
            return;
        }

        var anchor = halign switch
        {
            HorizontalAlignment.Center => "middle",
            HorizontalAlignment.Right => "end",
            _ => null,
        };
        var element = Element(
            "text",
            ("x", Round(p.X)),
            ("y", Round(Lettering.Baseline(p.Y, fontSize, valign))),
            ("font-size", fontSize),
            ("font-weight", fontWeight > FontWeights.Normal ? "bold" : null),
            ("text-anchor", anchor),
            ("transform", rotate == 0 ? null : $"rotate({rotate} {Round(p.X)} {Round(p.Y)})"));
        element.Add(Lettering.Shown(text));
        (clipped ?? drawing).Add(element);
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        Lettering.Measure(text, fontSize);

    // A nested viewport clips without needing an id.
    protected override void SetClip(OxyRect clippingRectangle)
    {
        var (x, y) = (Round(clippingRectangle.Left), Round(clippingRectangle.Top));
        var (width, height) = (Round(clippingRectangle.Width), Round(clippingRectangle.Height));
        clipped = Element(
            "svg", ("x", x), ("y", y), ("width", width), ("height", height), ("viewBox", $"{x} {y} {width} {height}"));
    }

    protected override void ResetClip()
    {
        drawing.Add(clipped is { HasElements: true } ? clipped : null);
        clipped = null;
    }

    private void Paint(XElement shape, OxyColor fill, OxyColor stroke, double thickness)
    {
        shape.SetAttributeValue("fill", fill.IsVisible() ? Hex(fill) : "none");
        shape.SetAttributeValue("fill-opacity", fill.A is > 0 and < 255 ? Round(fill.A / 255.0) : null);
        if (stroke.IsVisible() && thickness > 0)
        {
            shape.Add(new XAttribute("stroke", Hex(stroke)), new XAttribute("stroke-width", thickness));
        }

        (clipped ?? drawing).Add(shape);
    }

    private static XElement Element(string name, params (string Name, object? Value)[] attributes) =>
        new(
            Svg + name,
            attributes.Where(pair => pair.Value is not null).Select(pair => new XAttribute(pair.Name, pair.Value!)));

    private static string List(IList<ScreenPoint> points) =>
        string.Join(' ', points.Select(point => $"{Round(point.X)},{Round(point.Y)}"));

    private static string Hex(OxyColor color) => $"#{color.R:x2}{color.G:x2}{color.B:x2}";

    // Viewers drop a whole shape that reaches too far off the page.
    private static double Round(double value) => Math.Round(Math.Clamp(value, -1e6, 1e6), 2);
}
