using OxyPlot;
using OxyPlot.Series;

namespace CardioMesh.Reports.Figures.Drawing;

internal sealed record BandLayer(string Label, Ink Ink, Samples Low, Samples High) : Layer(Label, Ink)
{
    private const double Opacity = 0.22;

    public override IEnumerable<double> Xs => Low.X;

    public override IEnumerable<double> Ys => Low.Y.Concat(High.Y);

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        // Both edges must break at the same places. On a log axis, an edge below zero runs along the bottom.
        var isWhole = Low.Y.Select((low, i) => double.IsFinite(low) && High.IsDrawable(i, x, y)).ToArray();
        var lower =
            Low with { Y = [.. Low.Y.Select((low, i) => !isWhole[i] ? double.NaN : y.Admits(low) ? low : y.Min)] };
        var upper = High with { Y = [.. High.Y.Select((high, i) => isWhole[i] ? high : double.NaN)] };
        foreach (var (below, above) in Pieces(lower, x, y).Zip(Pieces(upper, x, y)))
        {
            var series = new AreaSeries { Fill = Tint(Opacity), StrokeThickness = 0, MinimumSegmentLength = 0 };
            series.Points.AddRange(below);
            series.Points2.AddRange(above);
            model.Series.Add(series);
        }
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) => DrawAreaKey(canvas, box, Tint(Opacity));

    private static IEnumerable<List<DataPoint>> Pieces(Samples edge, Scale x, Scale y)
    {
        var piece = new List<DataPoint>();
        foreach (var index in Thinning.Line(edge, x, y).Append(Thinning.Break))
        {
            if (index != Thinning.Break)
            {
                piece.Add(edge[index]);
            }
            else if (piece.Count > 0)
            {
                yield return piece;
                piece = [];
            }
        }
    }
}

internal sealed record BarLayer(string Label, Ink Ink, Samples Samples, double Width) : Layer(Label, Ink)
{
    private const double Opacity = 0.75;

    public override IEnumerable<double> Xs => Samples.X.SelectMany(x => new[] { x - Width / 2, x + Width / 2 });

    public override IEnumerable<double> Ys => Samples.Y.Append(0);

    public override void AddTo(PlotModel model, Scale x, Scale y)
    {
        var series =
            new RectangleBarSeries { FillColor = Tint(Opacity), StrokeColor = OxyColors.White, StrokeThickness = 0.4 };
        foreach (var top in Thinning.Points(Samples, x, y).Select(i => Samples[i]))
        {
            series.Items.Add(
                new(Math.Max(top.X - Width / 2, x.Min), y.Admits(0) ? 0 : y.Min, top.X + Width / 2, top.Y));
        }

        model.Series.Add(series);
    }

    public override void DrawKey(IRenderContext canvas, OxyRect box) => DrawAreaKey(canvas, box, Tint(Opacity));
}
