using CardioMesh.V1;
using static CardioMesh.Reports.Pages.ReportHtml;
using static CardioMesh.Reports.SafeText;

namespace CardioMesh.Reports.Pages;

/// <summary>One input's row in a page of many, and its report's markup. It holds none of the samples.</summary>
/// <param name="Verdict">Null where the input was not analysed.</param>
public sealed record ReportOverview(string Input, Verdict? Verdict, string Headline, string Worst, string Details)
{
    public static ReportOverview Of(string input, Report report) => new(
        input,
        report.Quality?.Verdict ?? (report.Warnings.Count > 0 ? V1.Verdict.Check : V1.Verdict.Good),
        report.Headline,
        report.Quality?.Notices.FirstOrDefault(notice => notice.Level != NoticeLevel.Note)?.Text
            ?? report.Warnings.ElementAtOrDefault(0) ?? "",
        Fragment(report with { Subtitle = input }, headingLevel: 1));

    public static ReportOverview OfFailure(string input, string cause) =>
        Of(input, new Report("Not analysed") { Warnings = [cause] }) with { Verdict = null };

    private string Word => Verdict is { } verdict ? QualityText.Of(verdict) : "not analysed";

    /// <summary>Several inputs get a table, worst first, and then their reports folded, in the order given.</summary>
    public static string PageOf(string title, IReadOnlyList<ReportOverview> inputs)
    {
        if (inputs is [var only])
        {
            return Page(title, [only.Details]);
        }

        var worstFirst = inputs.Index().OrderByDescending(each => (int?)each.Item.Verdict ?? int.MaxValue).ToList();
        var counts = worstFirst.CountBy(each => each.Item.Word).Select(count => $"{count.Key}: {count.Value:N0}");
        string[] headers = ["file", "verdict", "finding", "worst warning"];
        var table = Tag("thead", Tag("tr", string.Concat(headers.Select(text => $"<th scope=\"col\">{text}</th>"))))
            + Tag("tbody", string.Concat(worstFirst.Select(each => each.Item.Row(each.Index))));
        var overview = Tag("h1", $"{inputs.Count:N0} files")
            + Tag("p", $"Verdicts, worst first: {string.Join("; ", counts)}. A file's name leads to its report.")
            + Tag("div", Tag("table", table), "table");
        var folded = inputs.Select((input, number) => input.Folded(number));
        return Page(title, folded.Prepend(Tag("section", overview, "report overview")));
    }

    private string Row(int number) =>
        $"<tr><th scope=\"row\"><a href=\"#file-{number}\">{Html(Input)}</a></th>"
        + $"<td class=\"verdict {(Verdict is null ? "do-not-use" : Word.Replace(' ', '-'))}\">"
        + $"<strong>{Word}</strong></td><td>{Html(Headline)}</td><td>{Html(FirstSentence(Worst))}</td></tr>\n";

    // A browser opens the fold that a link leads into.
    private string Folded(int number) =>
        Tag("details", Tag("summary", $"{Html(Input)}: {Word}") + $"<div id=\"file-{number}\">{Details}</div>");

    private static string FirstSentence(string text) =>
        text.IndexOf(". ", StringComparison.Ordinal) is > 0 and var end ? text[..(end + 1)] : text;
}
