using CardioMesh.V1;

namespace CardioMesh.Reports;

/// <summary>A table of plain text, whose first column names its rows.</summary>
public sealed record ReportTable(string Title, IReadOnlyList<string> Headers, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <summary>Each with its unit, interval and standard error. Rows whose estimate is unset are left out.</summary>
    public static ReportTable OfEstimates(string title, params IEnumerable<(string Name, Estimate? Estimate)> rows) =>
        new(
            title,
            EstimateText.Headers,
            [.. from row in rows where row.Estimate is not null select EstimateText.Cells(row.Name, row.Estimate!)]);

    /// <summary>A line of text among tables.</summary>
    public static ReportTable Line(string text) => new(text, [], []);

    /// <summary>Names and values, with no headers.</summary>
    public static ReportTable OfFacts(string title, params IEnumerable<(string Name, string Value)> rows) =>
        new(title, [], [.. rows.Select(row => new[] { row.Name, row.Value })]);
}
