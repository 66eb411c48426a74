using System.Buffers.Binary;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using CardioMesh.Core.Cohorts;
using CardioMesh.Reports.Cohorts;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;
using SkiaSharp;

namespace CardioMesh.Reports.Tests;

public sealed partial class PrintTests
{
    [Theory, InlineData(85, 1003), InlineData(180, 2125)]
    public void A_png_has_300_dots_an_inch_and_its_axis_title(double millimetres, int dots)
    {
        var (titled, bare) = (Png("VO₂ (mL/min)", millimetres), Png("", millimetres));

        using var image = SKBitmap.Decode(titled);
        using var blank = SKBitmap.Decode(bare);
        var resolution = titled.AsSpan(titled.AsSpan().IndexOf("pHYs"u8) + 4);
        Assert.Equal((dots, 300), (image.Width, Math.Round(0.0254 * BinaryPrimitives.ReadInt32BigEndian(resolution))));
        Assert.InRange(InkInMargin(image), 1000, 10_000);
        Assert.Equal(0, InkInMargin(blank));

        static int InkInMargin(SKBitmap bitmap) => Enumerable.Range(0, 100 * bitmap.Height)
            .Count(at => bitmap.GetPixel(at % 100, at / 100).Red < 128);
    }

    [Fact]
    public void A_pdf_is_one_column_wide_and_embeds_no_font_of_the_machine_s()
    {
        var figure = Gallery.Everything("<τ²> & \0").AtWidth(Figure.OneColumn);

        var pdf = Encoding.Latin1.GetString(figure.ToFile(FigureFormat.Pdf));

        Assert.Equal(85, double.Parse(PageWidth().Match(pdf).Groups[1].Value, null) * 25.4 / 72, tolerance: 0.3);
        Assert.Contains("/FontFile2", pdf);
        Assert.Equal(["Inter"], FontFamily().Matches(pdf).Select(font => font.Groups[1].Value).Distinct());
    }

    [Theory]
    [InlineData("post pre", "pre post"), InlineData("after before during", "before during after")]
    [InlineData("week-10 week-2 baseline", "baseline week-2 week-10")]
    public void Visits_that_no_design_orders_are_drawn_in_the_order_of_time(string names, string drawn)
    {
        var values =
            from visit in names.Split(' ')
            from subject in Enumerable.Range(1, 3)
            select new CohortValue
            {
                Subject = $"p{subject}",
                Field = "tau",
                Number = subject * subject + visit.Length,
                Labels = { ["visit"] = visit },
            };
        var statistics = CohortAnalysis.Compute(
            new(new() { Fields = { "tau" }, Within = "visit" }), values, [], TestContext.Current.CancellationToken);

        var svg = XElement.Parse(CohortFigure.OfSubjects(statistics).ToSvg());

        Assert.Equal(drawn.Split(' '), svg.Descendants().Select(part => part.Value).Intersect(names.Split(' ')));
    }

    private static byte[] Png(string title, double millimetres) =>
        new Figure("").Row(new Panel("", title).Points([1, 2], [1, 2])).AtWidth(millimetres).ToFile(FigureFormat.Png);

    [GeneratedRegex(@"/MediaBox \[0 0 ([\d.]+)")]
    private static partial Regex PageWidth();

    [GeneratedRegex(@"/BaseFont /(?:[A-Z]{6}\+)?([A-Za-z]+)")]
    private static partial Regex FontFamily();
}
