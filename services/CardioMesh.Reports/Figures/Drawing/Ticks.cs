using OxyPlot;
using OxyPlot.Axes;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>Where an axis is labelled. OxyPlot's own choice leaves short and logarithmic axes nearly bare.</summary>
internal static class Ticks
{
    private static readonly double[] RoundNumbers = [1, 2, 5];

    /// <summary>The least of 1, 2 or 5 times a power of ten that is at least this.</summary>
    public static double RoundStep(double least)
    {
        var decade = least > 0 ? Math.Pow(10, Math.Floor(Math.Log10(least))) : 1;
        return RoundNumbers.Select(factor => factor * decade).FirstOrDefault(step => step >= least, 10 * decade);
    }

    public static OxyPlot.Axes.Axis AxisOf(Scale scale, AxisPosition position, bool showsLabels)
    {
        var isHorizontal = position == AxisPosition.Bottom;
        var values = Choose(scale, spacing: isHorizontal ? 44 : 22);
        OxyPlot.Axes.Axis axis = scale.Axis.IsLogarithmic ? new FixedLogarithmic(values) : new FixedLinear(values);
        (axis.Position, axis.Minimum, axis.Maximum) = (position, scale.Min, scale.Max);
        (axis.AxislineStyle, axis.MajorTickSize, axis.AxisTickToLabelDistance) = (LineStyle.Solid, 4, 3);
        axis.Layer = AxisLayer.AboveSeries;
        var room = isHorizontal ? scale.Length / Math.Max(1, values.Count) - 4 : 46;
        axis.LabelFormatter = value => scale.Axis.Categories switch
        {
            _ when !showsLabels => "",
            [] => $"{value:G10}".Replace('-', '−'),
            var names => Lettering.Literal(Lettering.Fit(names[(int)value], Lettering.Small, room)),
        };
        return axis;
    }

    internal static List<double> Choose(Scale scale, double spacing)
    {
        var most = Math.Clamp(scale.Length / spacing, 2, 10);
        if (scale.Axis.Categories.Count is > 0 and var count)
        {
            return Multiples(scale, Math.Ceiling(count / (2 * scale.Length / spacing))).FindAll(
                at => at >= 0 && at < count);
        }

        if (scale.Axis.IsLogarithmic && scale.Max / scale.Min >= 10)
        {
            var first = (int)Math.Floor(Math.Log10(scale.Min));
            var decades = Enumerable.Range(first, (int)Math.Log10(scale.Max / scale.Min) + 2).Select(
                power => Math.Pow(10, power)).ToList();
            var fine = decades.SelectMany(_ => RoundNumbers, (decade, factor) => decade * factor).Where(
                scale.Contains).ToList();
            var stride = (int)Math.Ceiling(decades.Count(scale.Contains) / most);
            return fine.Count <= most
                ? fine
                : [.. decades.Where(scale.Contains).Where((_, index) => index % stride == 0)];
        }

        var range = scale.Max - scale.Min;
        return Multiples(scale, scale.Axis.Step is { } step && step >= range / 100 ? step : RoundStep(range / most));
    }

    // Adding zero turns a negative zero into a plain one.
    private static List<double> Multiples(Scale scale, double step)
    {
        var (first, last) = (Math.Ceiling(scale.Min / step - 1e-9), Math.Floor(scale.Max / step + 1e-9));
        return [.. Enumerable.Range(0, (int)(last - first) + 1).Select(index => (first + index) * step + 0)];
    }

    private sealed class FixedLinear(IList<double> values) : LinearAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (values, values, []);
    }

    private sealed class FixedLogarithmic(IList<double> values) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues) =>
            (majorLabelValues, majorTickValues, minorTickValues) = (values, values, []);
    }
}
