using OxyPlot;
using OxyPlot.Axes;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>Places the panels with fixed margins, so that their axes line up, and has OxyPlot draw each.</summary>
internal sealed class FigureLayout
{
    public const double LeftMargin = 72;
    public const double RightMargin = 18;

    private const double LeastCellWidth = 200;
    private const double AxisRoom = 46;
    private const double StackGap = 12;
    private const double HeaderGap = 4;

    private readonly IRenderContext canvas;
    private readonly Dictionary<Axis, Scale> scales;
    private readonly List<Panel> lettered;

    private FigureLayout(List<Panel[]> rows, IRenderContext canvas)
    {
        this.canvas = canvas;
        var panels = rows.SelectMany(row => row).ToList();
        scales = panels.SelectMany(panel => new[] { panel.X, panel.Y }).Distinct().ToDictionary(
            axis => axis, axis => ScaleOf(axis, panels));
        lettered = [.. rows.Where((_, index) => !IsStacked(rows, index)).SelectMany(row => row)];
    }

    /// <returns>The height.</returns>
    public static double Draw(List<Panel[]> wanted, double width, IRenderContext canvas)
    {
        var rows = Fitted(wanted, width);
        var layout = new FigureLayout(rows, canvas);
        var top = 10.0;
        foreach (var (index, row) in rows.Index())
        {
            top = layout.DrawRow(row, top, width / row.Length, showsX: !IsStacked(rows, index + 1));
        }

        return top;
    }

    /// <summary>Panels with no room side by side go one after another, each with those stacked under it.</summary>
    private static List<Panel[]> Fitted(List<Panel[]> rows, double width)
    {
        var fitted = new List<Panel[]>();
        for (var first = 0; first < rows.Count;)
        {
            var stack = rows.Skip(first).TakeWhile((_, below) => below == 0 || IsStacked(rows, first + below)).ToList();
            var abreast = Math.Max(1, (int)(width / LeastCellWidth));
            foreach (var columns in Enumerable.Range(0, stack[0].Length).Chunk(abreast))
            {
                fitted.AddRange(stack.Select(row => Array.ConvertAll(columns, column => row[column])));
            }

            first += stack.Count;
        }

        return fitted;
    }

    private static bool IsStacked(List<Panel[]> rows, int index) =>
        index > 0 && index < rows.Count && rows[index].Select(panel => panel.X).SequenceEqual(
            rows[index - 1].Select(panel => panel.X));

    private static Scale ScaleOf(Axis axis, List<Panel> panels)
    {
        var across = panels.Where(panel => panel.X == axis).SelectMany(panel => panel.Layers);
        var upward = panels.Where(panel => panel.Y == axis).SelectMany(panel => panel.Layers).ToList();
        var values = across.SelectMany(layer => layer.Xs).Concat(upward.SelectMany(layer => layer.Ys));
        return Scale.Fit(axis, values, restsOnZero: upward.Any(layer => layer is BarLayer));
    }

    /// <returns>The top of the next row.</returns>
    private double DrawRow(Panel[] row, double top, double cellWidth, bool showsX)
    {
        var width = Math.Max(20, cellWidth - LeftMargin - RightMargin);
        var headers = Array.ConvertAll(
            row, panel => new PanelHeader(panel, LetterOf(panel), scales[panel.X] with { Length = width }));
        var dataTop = top + headers.Max(header => header.Height) + HeaderGap;

        // In a narrow column, a panel of full height would be taller than it is wide.
        var height = Math.Min(row.Max(panel => panel.Height), row.Length == 1 ? 0.75 * width : double.MaxValue);
        foreach (var (column, panel) in row.Index())
        {
            var data = new OxyRect(column * cellWidth + LeftMargin, dataTop, width, height);
            DrawData(panel, headers[column], data, showsX);
            headers[column].Draw(canvas, column * cellWidth, top, data);
            DrawTitles(panel, data, showsX);
        }

        return dataTop + height + (showsX ? AxisRoom : StackGap);
    }

    private void DrawData(Panel panel, PanelHeader header, OxyRect data, bool showsX)
    {
        var (x, y) = (scales[panel.X] with { Length = data.Width }, scales[panel.Y] with { Length = data.Height });
        var model = new PlotModel
        {
            Padding = new(0),
            PlotMargins = new(LeftMargin, StackGap, RightMargin, AxisRoom),
            PlotAreaBorderThickness = new(0),
            DefaultFontSize = Lettering.Small,
            Axes = { Ticks.AxisOf(x, AxisPosition.Bottom, showsX), Ticks.AxisOf(y, AxisPosition.Left, true) },
        };
        var markers = header.Markers.Select(marker => new RuleLayer("", Ink.Grey, marker.Time, true, Stroke.Dotted));
        foreach (var layer in markers.Concat(panel.Layers))
        {
            layer.AddTo(model, x, y);
        }

        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, data.Inflate(model.PlotMargins));

        // OxyPlot would draw a stack trace in place of the plot.
        if (model.GetLastPlotException() is { } fault)
        {
            throw new InvalidOperationException($"A panel could not be drawn: {fault.Message}", fault);
        }
    }

    private void DrawTitles(Panel panel, OxyRect data, bool showsX)
    {
        const double Size = Lettering.Normal;
        var across = showsX ? Lettering.Fit(panel.X.Title, Size, data.Width + 2 * RightMargin) : "";
        canvas.Write(across, data.Center.X, data.Bottom + 30, Size, HorizontalAlignment.Center);

        // In a low panel the unit takes a line of its own.
        var (title, room) = (panel.Y.Title, data.Height + StackGap);
        var unit = Lettering.Width(title, Size) > room ? title.LastIndexOf(" (", StringComparison.Ordinal) : -1;
        string[] lines = unit > 0 ? [title[..unit], title[(unit + 1)..]] : [title];
        foreach (var (index, line) in lines.Index())
        {
            var x = data.Left - LeftMargin + 23 - 13 * (lines.Length - 1 - index);
            canvas.Write(
                Lettering.Fit(line, Size, room), x, data.Center.Y, Size, HorizontalAlignment.Center, rotation: -90);
        }
    }

    private string LetterOf(Panel panel) =>
        lettered.Count is > 1 and <= 26 && lettered.IndexOf(
            panel) is >= 0 and var index ? $"{(char)('A' + index)}" : "";
}
