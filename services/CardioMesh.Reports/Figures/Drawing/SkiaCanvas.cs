using OxyPlot;
using SkiaSharp;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>What OxyPlot draws on for PNG and PDF. Its own exporters take one panel, and the machine's fonts.</summary>
internal sealed class SkiaCanvas : ClippingRenderContext
{
    // Inter is wider and taller than Helvetica, which the layout is measured for.
    private const float FontScale = 0.94f;

    private readonly SKCanvas canvas;

    public SkiaCanvas(SKCanvas canvas) => (this.canvas, RendersToScreen) = (canvas, false);

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        using var path = PathThrough(points, isClosed: false);
        using var dashes = dashArray is null
            ? null
            : SKPathEffect.CreateDash(Array.ConvertAll(dashArray, length => (float)(length * thickness)), 0);
        Paint(paint => canvas.DrawPath(path, paint), OxyColors.Undefined, stroke, thickness, dashes);
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin)
    {
        using var path = PathThrough(points, isClosed: true);
        Paint(paint => canvas.DrawPath(path, paint), fill, stroke, thickness);
    }

    public override void DrawEllipse(
        OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode) =>
        Paint(paint => canvas.DrawOval(RectOf(rect), paint), fill, stroke, thickness);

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

        var typeface = fontWeight > FontWeights.Normal ? Typefaces.Bold : Typefaces.Regular;
        using var font = new SKFont(typeface, FontScale * (float)fontSize)
        {
            Hinting = SKFontHinting.None,
            LinearMetrics = true,
            Subpixel = true,
        };
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        var alignment = halign switch
        {
            HorizontalAlignment.Center => SKTextAlign.Center,
            HorizontalAlignment.Right => SKTextAlign.Right,
            _ => SKTextAlign.Left,
        };
        canvas.Save();
        canvas.RotateDegrees((float)rotate, (float)p.X, (float)p.Y);
        var baseline = Lettering.Baseline(p.Y, fontSize, valign);
        canvas.DrawText(Lettering.Shown(text), (float)p.X, (float)baseline, alignment, font, paint);
        canvas.Restore();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        Lettering.Measure(text, fontSize);

    protected override void SetClip(OxyRect clippingRectangle)
    {
        canvas.Save();
        canvas.ClipRect(RectOf(clippingRectangle));
    }

    protected override void ResetClip() => canvas.Restore();

    private static void Paint(
        Action<SKPaint> draw, OxyColor fill, OxyColor stroke, double thickness, SKPathEffect? dashes = null)
    {
        using var paint = new SKPaint { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round, PathEffect = dashes };
        if (fill.IsVisible())
        {
            paint.Color = fill.ToUint();
            draw(paint);
        }

        if (stroke.IsVisible() && thickness > 0)
        {
            (paint.Color, paint.IsStroke, paint.StrokeWidth) = (stroke.ToUint(), true, (float)thickness);
            draw(paint);
        }
    }

    private static SKPath PathThrough(IList<ScreenPoint> points, bool isClosed)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(points.Select(point => new SKPoint(Near(point.X), Near(point.Y))).ToArray(), isClosed);
        return builder.Detach();
    }

    private static SKRect RectOf(OxyRect rect) =>
        new(Near(rect.Left), Near(rect.Top), Near(rect.Right), Near(rect.Bottom));

    // A shape that reaches too far off the page is dropped whole.
    private static float Near(double value) => (float)Math.Clamp(value, -1e6, 1e6);
}
