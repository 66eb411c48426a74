using CardioMesh.Core;
using CardioMesh.Core.Cohorts;
using CardioMesh.Formats.Cells;

namespace CardioMesh.Formats.Exports;

/// <summary>A row of a table of results, with the subject that it belongs to.</summary>
/// <param name="Find">The cell under a header, of the row or else of its subject. Null where neither has one.</param>
internal sealed record SubjectRow(string Subject, Func<string, string?> Find)
{
    private const string FileColumn = "file";

    public string this[string column] => Find(column) ?? "";

    /// <param name="subjects">A table of subjects, whose columns are joined on.</param>
    public static List<SubjectRow> Of(TextTable table, TextTable? subjects, List<string> warnings)
    {
        var known = subjects?.ById();
        if (table.IdColumn is { } column)
        {
            return table.Rows.ConvertAll(cells => table.Cell(cells, column) is { Length: > 0 } id
                ? Joined(id, cells)
                : throw Bad($"A row has no '{column}'. Name its subject, or delete it."));
        }

        if (known is null || !table.Has(FileColumn))
        {
            var unit = table.Has(FileColumn) ? "file" : "row";
            warnings.Add($"The table has no column 'subject', so each {unit} counts as one.");
            return
            [
                .. table.Rows.Select((cells, at) => Joined(table.Cell(cells, FileColumn) ?? $"row {at + 1}", cells)),
            ];
        }

        // As in a cohort folder, a subject's file is SUBJECT.ext or SUBJECT/RECORDING.ext.
        return table.Rows.ConvertAll(cells =>
        {
            var file = table.Cell(cells, FileColumn)!.Replace('\\', '/');
            var stem = Path.GetFileNameWithoutExtension(file);
            var id = Array.Find([Path.GetFileName(Path.GetDirectoryName(file)) ?? "", stem], known.ContainsKey)
                ?? throw Bad($"No subject is named as {file} or its folder is. Add one to the list.");
            return Joined(id, cells, recording: stem);
        });

        SubjectRow Joined(string id, string[] cells, string? recording = null) => new(id, header =>
            table.Cell(cells, header)
            ?? subjects?.Cell(known!.GetValueOrDefault(id) ?? [], header)
            ?? (header == CohortQuestion.RecordingLabel ? recording : null));
    }

    public double? Number(string column) => NumberText.TryParse(this[column], out var number, out _) ? number : null;

    private static RefusalException Bad(string message) => RefusalException.BadData("BAD_TABLE", message);
}
