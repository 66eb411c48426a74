using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace CardioMesh.Reports.Figures.Drawing;

internal sealed record SpanLayer(string Label, Ink Ink, double From, double To) : Layer(Label, Ink)
{
    private const double Opacity = 0.16;

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        var (from, to) = (Math.Max(From, x.Min), Math.Min(To, x.Max));
        if (from < to)
        {
            model.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = from,
                MaximumX = to,
                MinimumY = y.Min,
                MaximumY = y.Max,
                Fill = Tint(Opacity),
                Layer = AnnotationLayer.BelowAxes,
            });
        }
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) => DrawAreaKey(canvas, box, Tint(Opacity));
}

/// <summary>A line across the whole panel.</summary>
internal sealed record RuleLayer(string Label, Ink Ink, double At, bool IsVertical, Stroke Stroke) : Layer(Label, Ink)
{
    public override IEnumerable<double> Ys => IsVertical ? [] : [At];

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        if ((IsVertical ? x : y).Contains(At))
        {
            var (thickness, style) = PenOf(Stroke);
            var series = new LineSeries { Color = Color, StrokeThickness = thickness, LineStyle = style };
            series.Points.AddRange(IsVertical ? [new(At, y.Min), new(At, y.Max)] : [new(x.Min, At), new(x.Max, At)]);
            model.Series.Add(series);
        }
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) => DrawLineKey(canvas, box, Stroke, IsVertical);
}
