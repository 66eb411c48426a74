using CardioMesh.Reports.Figures.Drawing;
using CardioMesh.V1;

namespace CardioMesh.Reports.Figures;

/// <summary>
/// One pair of axes and what is drawn on them, later calls on top. Whatever has a label goes in the legend, above the
/// data. A value that is not finite is left out, and breaks a line. Give all the samples: long series are thinned.
/// </summary>
public sealed class Panel(Axis x, Axis y)
{
    public Axis X { get; } = x;

    public Axis Y { get; } = y;

    public string Title { get; init; } = "";

    /// <summary>The height of the data's area, in the units of <see cref="Figure.Width"/>.</summary>
    public double Height { get; init; } = 220;

    internal List<Layer> Layers { get; } = [];

    internal List<Marker> Events { get; } = [];

    /// <summary>A panel on the same x axis. In the next row, it is drawn close under this one.</summary>
    public Panel Below(Axis y, double height = 90) => new(X, y) { Height = height };

    /// <summary>A panel to go below this one, with the residuals scattered about a line at zero.</summary>
    public Panel Residuals(IEnumerable<double> x, IEnumerable<double> residuals, string unit) =>
        Below(Axis.Titled("Residual", unit)).HorizontalLine(0).Points(x, residuals, symbol: Symbol.SmallDot);

    public Panel Points(
        IEnumerable<double> x,
        IEnumerable<double> y,
        string label = "",
        Ink ink = Ink.Blue,
        Symbol symbol = Symbol.Dot) =>
        Add(new PointLayer(label, ink, Samples.Of(x, y), symbol));

    public Panel Line(
        IEnumerable<double> x,
        IEnumerable<double> y,
        string label = "",
        Ink ink = Ink.Blue,
        Stroke stroke = Stroke.Solid) =>
        Add(new LineLayer(label, ink, Samples.Of(x, y), stroke));

    /// <summary>A line that holds each value until the next, as a work rate does.</summary>
    public Panel Steps(
        IEnumerable<double> x,
        IEnumerable<double> y,
        string label = "",
        Ink ink = Ink.Blue,
        Stroke stroke = Stroke.Solid) =>
        Line(Twice(x).Skip(1), Twice(y).SkipLast(1), label, ink, stroke);

    /// <summary>The area between two curves, such as an interval.</summary>
    public Panel Band(
        IEnumerable<double> x,
        IEnumerable<double> low,
        IEnumerable<double> high,
        string label = "",
        Ink ink = Ink.Blue) =>
        Add(new BandLayer(label, ink, Samples.Of(x, low), Samples.Of(x, high)));

    /// <summary>An upright line from low to high at each x. Add the centres with <see cref="Points"/>.</summary>
    public Panel ErrorBars(
        IEnumerable<double> x,
        IEnumerable<double> low,
        IEnumerable<double> high,
        string label = "",
        Ink ink = Ink.Blue) =>
        Add(new ErrorBarLayer(label, ink, Samples.Of(x, low), Samples.Of(x, high)));

    /// <param name="width">In the units of x.</param>
    public Panel Bars(
        IEnumerable<double> x, IEnumerable<double> y, string label = "", Ink ink = Ink.Blue, double width = 0.7) =>
        Add(new BarLayer(label, ink, Samples.Of(x, y), width));

    /// <summary>Counts in bins that start at multiples of their width.</summary>
    /// <param name="binWidth">Default: a round width that gives about as many bins as the root of the count.</param>
    public Panel Histogram(IEnumerable<double> values, string label = "", Ink ink = Ink.Blue, double? binWidth = null)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        var range = finite.Length > 0 ? finite.Max() - finite.Min() : 0;
        var width = binWidth ?? Ticks.RoundStep(range / Math.Clamp(Math.Sqrt(finite.Length), 5, 50));
        var bins = finite.CountBy(value => Math.Floor(value / width)).ToList();
        return Bars(
            bins.Select(bin => (bin.Key + 0.5) * width), bins.Select(bin => (double)bin.Value), label, ink, width);
    }

    /// <summary>Shades a range of x behind the data. It does not widen the axis.</summary>
    public Panel Span(double from, double to, string label = "", Ink ink = Ink.Grey) =>
        Add(new SpanLayer(label, ink, from, to));

    public Panel HorizontalLine(double y, string label = "", Ink ink = Ink.Grey, Stroke stroke = Stroke.Thin) =>
        Add(new RuleLayer(label, ink, y, IsVertical: false, stroke));

    /// <summary>It does not widen the axis.</summary>
    public Panel VerticalLine(double x, string label = "", Ink ink = Ink.Grey, Stroke stroke = Stroke.Dashed) =>
        Add(new RuleLayer(label, ink, x, IsVertical: true, stroke));

    /// <summary>A dotted line at each marker, with its text above the data where there is room.</summary>
    public Panel Markers(params IEnumerable<Marker> markers)
    {
        Events.AddRange(markers);
        return this;
    }

    private Panel Add(Layer layer)
    {
        Layers.Add(layer);
        return this;
    }

    private static IEnumerable<double> Twice(IEnumerable<double> values) =>
        values.SelectMany(value => Enumerable.Repeat(value, 2));
}
