using System.Text;
using CardioMesh.Reports.Figures;
using CardioMesh.V1;
using Google.Protobuf;
using static CardioMesh.Reports.SafeText;

namespace CardioMesh.Reports.Pages;

/// <summary>Reports as HTML, with no script and nothing to fetch.</summary>
public static class ReportHtml
{
    /// <summary>The styles that a page needs for <see cref="Fragment"/>. They touch nothing outside a report.</summary>
    public const string Css = """
        .report figure { margin: 1rem 0; }
        .report figure > svg { display: block; width: 100%; height: auto; }
        .report figcaption, .report .subtitle { color: #555; }
        .report .subtitle, .report .command, .report .provenance td { overflow-wrap: anywhere; }
        .report .table { overflow-x: auto; }
        .report table { border-collapse: collapse; border-block: 1.5px solid; font-variant-numeric: tabular-nums; }
        .report th, .report td { padding: .2rem 1.2rem .2rem 0; text-align: left; vertical-align: top; }
        .report thead { border-bottom: 1px solid; }
        .report tbody th { font-weight: normal; }
        .report .warnings { padding: .5rem 1rem .5rem 2rem; border-left: 4px solid #e69f00; background: #fdf6e5; }
        .report .warnings.do-not-use { border-color: #b3261e; background: #fce9e7; }
        .report .verdict strong { padding: .15rem .6rem; border-radius: 1rem; background: #fdf0cf; color: #6b4500; }
        .report .verdict.good strong { background: #d9f2e8; color: #00603f; }
        .report .verdict.do-not-use strong { background: #b3261e; color: #fff; }
        .report .notes, .report .code { color: #555; }
        .report .code { font-size: .75em; overflow-wrap: anywhere; }
        .report .provenance { font-size: .85em; }
        .report .provenance th { white-space: nowrap; }
        .report figure, .report tr { break-inside: avoid; }
        """;

    public static string Version => typeof(ReportHtml).Assembly.GetName().Version!.ToString(3);

    /// <summary>A whole file, with the reports one after another.</summary>
    public static string Page(string title, params IEnumerable<Report> reports) =>
        Page(title, reports.Select(report => Fragment(report, headingLevel: 1)));

    /// <param name="fragments">What <see cref="Fragment"/> returned. They go in as they are.</param>
    public static string Page(string title, IEnumerable<string> fragments) => $$"""
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <title>{{Html(title)}}</title>
        <style>
        body { max-width: 50rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 Helvetica, Arial, sans-serif; }
        h1 { margin-bottom: 0; font-size: 1.6rem; }
        h2 { margin: 1.6rem 0 .5rem; font-size: 1.1rem; }
        .report + .report { margin-top: 3rem; border-top: 1px solid #bbb; break-before: page; }
        main > details { border-bottom: 1px solid #ddd; }
        main > details > summary { padding: .3rem 0; overflow-wrap: anywhere; cursor: pointer; }
        body:has(.overview) { max-width: 75rem; }
        main > details > div { max-width: 50rem; }
        .overview { margin-bottom: 2rem; font-size: .9rem; }
        .overview td:nth-child(2) { white-space: nowrap; }
        .overview td:nth-child(3) { min-width: 18rem; }
        {{Css}}
        </style>
        </head>
        <body>
        <main>
        {{string.Concat(fragments)}}</main>
        </body>
        </html>

        """;

    /// <summary>An <c>article</c> element for it and for each further one, to stand in another page.</summary>
    /// <param name="headingLevel">Of the report's title. Its sections are one deeper.</param>
    /// <param name="draw">Gives a figure's markup. Default: its SVG.</param>
    public static string Fragment(Report report, int headingLevel = 2, Func<Figure, string>? draw = null)
    {
        var (top, section) = ($"h{headingLevel}", $"h{headingLevel + 1}");
        string[] parts =
        [
            Tag(top, Html(report.Title)),
            Tag("p", Html(report.Subtitle), "subtitle"),
            Tag("p", Html(report.Lead)),
            report.Command == "" ? "" : Tag("p", $"To repeat: <code>{Html(report.Command)}</code>", "command"),
            report.Quality is { } quality ? Judgement(quality) : "",
            Tag("ul", string.Concat(report.Warnings.Select(warning => Tag("li", Html(warning)))), "warnings"),
            report.Figure is { } figure
                ? Tag("figure", (draw?.Invoke(figure) ?? figure.ToSvg()) + Tag("figcaption", Html(figure.Description)))
                : "",
            .. report.Tables.Select(table => Table(table, section)),
            report.Methods == "" ? "" : Tag(section, "Methods") + Tag("p", Html(report.Methods)),
            report.Provenance is { } source ? Tag(
                "div", Table(Facts(source, report.Options), section), "provenance") : "",
        ];
        return Tag("article", string.Concat(parts), "report")
            + string.Concat(report.Further.Select(further => Fragment(further, headingLevel, draw)));
    }

    /// <summary>The verdict, the warnings by level, and the notes folded away.</summary>
    public static string Judgement(Quality quality)
    {
        var (verdict, byLevel) = (QualityText.Of(quality.Verdict), quality.Notices.ToLookup(notice => notice.Level));
        var notes = byLevel[NoticeLevel.Note].Count();
        return Tag("p", $"Verdict: <strong>{verdict}</strong>", $"verdict {verdict.Replace(' ', '-')}")
            + Tag("ul", Items(NoticeLevel.DoNotUse, "<b>Do not use.</b> "), "warnings do-not-use")
            + Tag("ul", Items(NoticeLevel.Check, "<b>Check.</b> "), "warnings")
            + (notes == 0 ? "" : Tag(
                "details",
                Tag("summary", notes == 1 ? "1 note" : $"{notes} notes") + Tag("ul", Items(NoticeLevel.Note, "")),
                "notes"));

        string Items(NoticeLevel level, string lead) => string.Concat(byLevel[level].Select(
            notice => Tag("li", $"{lead}{Html(notice.Text)} {Tag("span", Html(notice.Code), "code")}")));
    }

    private static ReportTable Facts(Provenance provenance, IMessage? options)
    {
        (string Name, string Value)[] facts =
        [
            ("Algorithm", $"{provenance.Algorithm}, version {provenance.AlgorithmVersion}"),
            ("Options", options is null ? "" : JsonFormatter.Default.Format(options)),
            ("Seed", provenance.HasSeed ? $"{provenance.Seed}" : ""),
            ("Input SHA-256", provenance.InputHash),
            ("Report", $"CardioMesh {Version}"),
        ];
        return ReportTable.OfFacts("Provenance", facts.Where(fact => fact.Value != ""));
    }

    private static string Table(ReportTable table, string heading)
    {
        var body = new StringBuilder();
        foreach (var row in table.Rows)
        {
            var cells = row.Select(
                (cell, column) => column == 0 ? $"<th scope=\"row\">{Html(cell)}</th>" : $"<td>{Html(cell)}</td>");
            body.Append(Tag("tr", string.Concat(cells)));
        }

        var head = Tag(
            "thead", Tag("tr", string.Concat(table.Headers.Select(text => $"<th scope=\"col\">{Html(text)}</th>"))));
        return table.Rows.Count == 0 ? "" : Tag(heading, Html(table.Title)) + Tag(
            "div", Tag("table", head + Tag("tbody", $"{body}")), "table");
    }

    /// <summary>Nothing at all where there is no content.</summary>
    internal static string Tag(string name, string html, string? kind = null) =>
        html == "" ? "" : $"<{name}{(kind is null ? "" : $" class=\"{kind}\"")}>{html}</{name}>\n";
}
