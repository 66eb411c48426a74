using OxyPlot;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>One thing drawn in a panel.</summary>
internal abstract record Layer(string Label, Ink Ink)
{
    /// <summary>The values that the x axis must hold.</summary>
    public virtual IEnumerable<double> Xs => [];

    /// <summary>The values that the y axis must hold.</summary>
    public virtual IEnumerable<double> Ys => [];

    protected OxyColor Color => OxyColor.FromUInt32(0xFF000000 | (uint)Ink);

    public abstract void AddTo(PlotModel model, Scale x, Scale y);

    /// <summary>Draws its sample in the legend.</summary>
    public abstract void DrawKey(IRenderContext canvas, OxyRect box);

    protected OxyColor Tint(double opacity) => OxyColor.FromAColor((byte)(255 * opacity), Color);

    protected static (double Thickness, LineStyle Style) PenOf(Stroke stroke) => stroke switch
    {
        Stroke.Thin => (0.8, LineStyle.Solid),
        Stroke.Dashed => (1.3, LineStyle.Dash),
        Stroke.Dotted => (1.3, LineStyle.Dot),
        _ => (1.8, LineStyle.Solid),
    };

    protected void DrawLineKey(IRenderContext canvas, OxyRect box, Stroke stroke, bool isVertical)
    {
        var (thickness, style) = PenOf(stroke);
        ScreenPoint[] ends = isVertical
            ? [new(box.Center.X, box.Top), new(box.Center.X, box.Bottom)]
            : [new(box.Left, box.Center.Y), new(box.Right, box.Center.Y)];
        canvas.DrawLine(ends, Color, thickness, EdgeRenderingMode.Automatic, style.GetDashArray());
    }

    protected static void DrawAreaKey(IRenderContext canvas, OxyRect box, OxyColor fill) =>
        canvas.DrawRectangle(box, fill, OxyColors.Undefined, 0, EdgeRenderingMode.Automatic);
}
