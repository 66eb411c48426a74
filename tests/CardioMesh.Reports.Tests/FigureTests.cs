using System.Xml.Linq;
using CardioMesh.Reports.Figures;
using CsCheck;

namespace CardioMesh.Reports.Tests;

public class FigureTests
{
    [Fact]
    public void A_point_lies_where_the_ticks_say_on_linear_and_log_axes()
    {
        var panel = new Panel(new("x") { Min = 1, Max = 100, IsLogarithmic = true }, new("y") { Min = 0, Max = 8 });

        var svg = Parse(new Figure("").Row(panel.Points([10], [2])));

        var point = Assert.Single(Named(svg, "circle"));
        var area = point.Parent;
        Assert.Equal(At(area, "x") + At(area, "width") / 2, At(point, "cx"), tolerance: 0.02);
        Assert.Equal(At(area, "y") + At(area, "height") * 3 / 4, At(point, "cy"), tolerance: 0.02);
        Assert.Equal(At(point, "cx"), At(Named(svg, "text").Single(text => text.Value == "10"), "x"), tolerance: 0.02);
    }

    [Fact]
    public void A_million_samples_make_a_small_file_that_keeps_a_one_sample_peak_and_a_gap()
    {
        double[] time = [.. Enumerable.Range(0, 1_000_000).Select(i => (double)i)];
        double[] values = [.. time.Select(t => t is > 700_000 and < 800_000 ? double.NaN : 20 + 10 * Math.Sin(t))];
        values[333_333] = 90;
        var panel = new Panel("t", new("y") { Min = 0, Max = 100 }).Line(time, values, ink: Ink.Green);

        var svg = Parse(new Figure("").Row(panel));

        var pieces = Named(svg, "polyline").Where(line => (string)line.Attribute("stroke") == "#009e73").ToList();
        Assert.Equal(2, pieces.Count);
        var heights = ((string)pieces[0].Attribute("points")).Split(' ').Select(
            pair => double.Parse(pair.Split(',')[1], null));
        Assert.Equal(At(pieces[0].Parent, "y") + 0.1 * panel.Height, heights.Min(), tolerance: 0.02);
        Assert.InRange(svg.ToString().Length, 0, 100_000);
    }

    [Fact]
    public void A_long_legend_wraps_above_the_data()
    {
        var panel = new Panel("t", "y");
        for (var i = 0; i < 20; i++)
        {
            panel.Line([0, 1], [i, i], $"subject {i}", Inks.At(i));
        }

        var svg = Parse(new Figure("").Row(panel));

        var dataTop = Named(svg, "svg").Max(viewport => At(viewport, "y"));
        var entries = Named(svg, "text").Where(
            text => text.Value.StartsWith("subject", StringComparison.Ordinal)).ToList();
        Assert.Equal(20, entries.Count);
        Assert.All(entries, entry => Assert.True(At(entry, "y") < dataTop && At(entry, "x") < 620));
    }

    [Theory, InlineData("<b>&\"", "<b>&\""), InlineData("a_{1}^{2}", "a_{1}^{2}"), InlineData("a\0b\nc", "a b c")]
    public void Text_stays_text(string given, string shown)
    {
        var svg = Parse(Gallery.Everything(given));

        // In the legend, above a marker, as a title and as a category.
        Assert.Equal(4, Named(svg, "text").Count(text => text.Value == shown));
        Assert.DoesNotContain(svg.Descendants().Attributes(), attribute => attribute.Name.LocalName is "id" or "style");
    }

    [Fact]
    public void Any_numbers_give_a_valid_figure()
    {
        double[] odd = [0, 1, 1, -3, 1e-300, 1e-12, 1 + 1e-15, 5e8, -1e140, 1e308, double.NaN, double.NegativeInfinity];
        var number = Gen.Int[0, odd.Length - 1].Select(index => odd[index]);
        var figures = Gen.Select(
            Gen.Select(number, number, number).Array[0, 5], Gen.Bool, Gen.Bool, number, (rows, isLog, isFixed, bound) =>
        {
            var (x, y, z) =
                (rows.Select(row => row.Item1), rows.Select(row => row.Item2), rows.Select(row => row.Item3));
            var panel = new Panel(
                new("x") { IsLogarithmic = isLog }, new("y") { IsLogarithmic = isLog, Max = isFixed ? bound : null });
            panel.Points(x, y).Line(x, y).Steps(x, y).Band(x, y, z).ErrorBars(x, y, z).Bars(x, y).Span(0, bound)
                .HorizontalLine(bound);
            return new Figure("").Row(panel, new Panel("x", "n").Histogram(z));
        });

        figures.Array[400].Sample(
            all => Assert.All(
                all, figure => Assert.DoesNotMatch("NaN|Infinity|INF|∞|Exception", Parse(figure).ToString())),
            seed: "0000000000a1",
            iter: 1);
    }

    private static XElement Parse(Figure figure) => XElement.Parse(figure.ToSvg());

    private static IEnumerable<XElement> Named(XElement svg, string name) => svg.Descendants(svg.Name.Namespace + name);

    private static double At(XElement element, string attribute) => (double)element.Attribute(attribute);
}
