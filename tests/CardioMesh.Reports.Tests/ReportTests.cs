using CardioMesh.Core.Results;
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
            Lead = Text,
            Command = Text,
            Warnings = [Text],
            Quality = new() { Notices = { new Notice { Code = Text, Level = NoticeLevel.Note, Text = Text } } },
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

        Assert.Contains("<li><b>Check.</b> Few beats.", html);
        Assert.Contains("<td>beats, version 3</td>", html);
        Assert.Contains("Seed</th><td>0</td>", html);
    }

    [Fact]
    public void The_verdict_comes_first_then_the_worst_warning_and_notes_are_folded_and_not_counted()
    {
        var (response, notices) = (new DetectBeatsResponse(), new Notices());
        notices.Note("A", "One gap.");
        notices.Check("B", "A pause.");
        notices.DoNotUse("C", "No pulse.");
        notices.AddTo(response);

        var html = ReportHtml.Fragment(new Report("Beats").About(response));

        Assert.Matches(@"(?s)do not use</strong>.*No pulse\..*A pause\..*<details class=""notes"">.*One gap\.", html);
        Assert.Equal(2, ResultFields.WarningCountOf(new() { Beats = response }));
    }

    [Fact]
    public void An_estimate_has_the_digits_that_its_error_supports()
    {
        var tau = new Estimate { Value = 22.7183, StandardError = 1.31, Low = 20.149, High = 25.287, Unit = "s" };

        var table = ReportTable.OfEstimates("", ("tau", tau), ("absent", null));

        Assert.Equal(["tau", "22.7", "s", "20.1 to 25.3", "1.3"], Assert.Single(table.Rows));
    }
}
