using OxyPlot;
using OxyPlot.Series;

namespace CardioMesh.Reports.Figures.Drawing;

internal sealed record PointLayer(string Label, Ink Ink, Samples Samples, Symbol Symbol) : Layer(Label, Ink)
{
    public override IEnumerable<double> Xs => Samples.X;

    public override IEnumerable<double> Ys => Samples.Y;

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        var series = Styled();
        series.Points.AddRange(
            Thinning.Points(Samples, x, y).Select(i => new ScatterPoint(Samples.X[i], Samples.Y[i])));
        model.Series.Add(series);
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box)
    {
        var look = Styled();
        canvas.DrawMarker(
            box.Center,
            look.MarkerType,
            null,
            look.MarkerSize,
            look.MarkerFill,
            look.MarkerStroke,
            1,
            EdgeRenderingMode.Automatic);
    }

    private ScatterSeries Styled() => new()
    {
        MarkerType = Symbol switch
        {
            Symbol.Cross => MarkerType.Cross,
            Symbol.Triangle => MarkerType.Triangle,
            Symbol.Square => MarkerType.Square,
            _ => MarkerType.Circle,
        },
        MarkerSize = Symbol switch { Symbol.SmallDot => 1.5, Symbol.Cross or Symbol.Triangle => 3.5, _ => 2.5 },
        MarkerFill = Symbol == Symbol.Ring ? OxyColors.Transparent : Tint(0.85),
        MarkerStroke = Symbol is Symbol.Ring or Symbol.Cross ? Color : OxyColors.Transparent,
    };
}

internal sealed record LineLayer(string Label, Ink Ink, Samples Samples, Stroke Stroke) : Layer(Label, Ink)
{
    public override IEnumerable<double> Xs => Samples.X;

    public override IEnumerable<double> Ys => Samples.Y;

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        var (thickness, style) = PenOf(Stroke);

        // OxyPlot's own thinning skips short segments, and with them the tips of peaks.
        var series =
            new LineSeries { Color = Color, StrokeThickness = thickness, LineStyle = style, MinimumSegmentLength = 0 };
        series.Points.AddRange(
            Thinning.Line(Samples, x, y).Select(i => i == Thinning.Break ? DataPoint.Undefined : Samples[i]));
        model.Series.Add(series);
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) =>
        DrawLineKey(canvas, box, Stroke, isVertical: false);
}

internal sealed record ErrorBarLayer(string Label, Ink Ink, Samples Low, Samples High) : Layer(Label, Ink)
{
    public override IEnumerable<double> Xs => Low.X;

    public override IEnumerable<double> Ys => Low.Y.Concat(High.Y);

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        var series = new LineSeries { Color = Color, StrokeThickness = 1.2, MinimumSegmentLength = 0 };
        var indices = Enumerable.Range(0, Low.X.Length);
        foreach (var i in indices.Where(i => High.IsDrawable(i, x, y) && double.IsFinite(Low.Y[i])))
        {
            series.Points.AddRange([new(Low.X[i], Math.Max(Low.Y[i], y.Min)), High[i], DataPoint.Undefined]);
        }

        model.Series.Add(series);
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) =>
        DrawLineKey(canvas, box, Stroke.Solid, isVertical: true);
}
