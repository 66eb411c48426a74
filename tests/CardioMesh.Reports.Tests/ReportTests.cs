using CardioMesh.Reports.Pages;
using CardioMesh.V1;

namespace CardioMesh.Reports.Tests;

public class ReportTests
{
    [Fact]
    public void A_page_is_self_contained_and_shows_markup_as_text()
    {
        const string Text = "<script>alert('x')</script>";
        var report = new Report(Text)
        {
            Subtitle = Text,
            Figure = Gallery.Everything(Text),
            Tables = [new(Text, [Text], [[Text, Text]])],
            Methods = Text,
            Warnings = [Text],
            Provenance = new() { Algorithm = Text },
            Options = new Marker { Label = Text },
        };

        var html = ReportHtml.Page(Text, report);

        Assert.DoesNotMatch("<script|src=|href=|url\\(", html);
        Assert.Contains("<li>&lt;script&gt;alert(&#39;x&#39;)&lt;/script&gt;</li>", html);
    }

    [Fact]
    public void A_response_brings_its_warnings_and_provenance()
    {
        var response = new LiveSummary
        {
            Warnings = { "Few beats." },
            Provenance = new() { Algorithm = "beats", AlgorithmVersion = 3, Seed = 0 },
        };

        var html = ReportHtml.Fragment(new Report("Live").About(response));

        Assert.Contains("<li>Few beats.</li>", html);
        Assert.Contains("<td>beats, version 3</td>", html);
        Assert.Contains("Seed</th><td>0</td>", html);
    }

    [Fact]
    public void An_estimate_has_the_digits_that_its_error_supports()
    {
        var tau = new Estimate { Value = 22.7183, StandardError = 1.31, Low = 20.149, High = 25.287, Unit = "s" };

        var table = ReportTable.OfEstimates("", ("tau", tau), ("absent", null));

        Assert.Equal(["tau", "22.7", "s", "20.1 to 25.3", "1.3"], Assert.Single(table.Rows));
    }
}
