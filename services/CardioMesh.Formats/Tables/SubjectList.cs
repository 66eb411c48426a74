using CardioMesh.Core;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tables;

/// <summary>Reads a cohort's <c>subjects.csv</c>, in any encoding and locale.</summary>
internal static class SubjectList
{
    private const int MaxRows = 100_000;

    private static readonly string[] IdHeaders = ["subject", "subjectid", "participant", "participantid", "id"];

    /// <returns>The subjects, as yet without files.</returns>
    public static List<CohortSubject> Read(string path, Limits limits, List<string> warnings)
    {
        using var file = InputFile.Open(path, limits);
        var rows = GridFile.Read(file, new TextFile(file, ReadOptions.Default), limits, ReadRows);
        var top = rows.FindIndex(row => IdColumn(row) >= 0 && row.Cells.Length > 1) is >= 0 and var wide ? wide : rows.FindIndex(row => IdColumn(row) >= 0);
        if (top < 0 || top == rows.Count - 1)
        {
            throw CohortFolder.Refusal("subjects.csv lists nobody. Give it a column 'subject', and a row for each.");
        }

        var notes = new List<string>();
        var subjects = rows[(top + 1)..].ConvertAll(row => ToSubject(rows[top], row, notes));
        warnings.AddRange(notes.Take(1).Select(_ => "subjects.csv gives mass without a unit, so it is read as kg."));
        return subjects.CountBy(subject => subject.Id, StringComparer.OrdinalIgnoreCase).FirstOrDefault(id => id.Value > 1).Key is { } twice
            ? throw CohortFolder.Refusal($"subjects.csv lists {twice} more than once. Keep one row for each subject.")
            : subjects;
    }

    private static List<TextRow> ReadRows(Grid grid)
    {
        var rows = new List<TextRow>();
        for (var hasSheet = grid.NextSheet(); hasSheet && grid.NextRow();)
        {
            rows.AddRange(TextRow.Of(grid) is { Cells: [not ['#', ..], ..] } row ? [row] : []);
            if (rows.Count > MaxRows)
            {
                throw CohortFolder.Refusal($"subjects.csv has over {MaxRows:N0} rows. Split the cohort.");
            }
        }

        return rows;
    }

    private static int IdColumn(TextRow row) =>
        IdHeaders.Select(name => Array.FindIndex(row.Labels, label => label.Key == name)).FirstOrDefault(column => column >= 0, -1);

    private static CohortSubject ToSubject(TextRow header, TextRow row, List<string> notes)
    {
        var id = FormulaGuard.Remove(row[IdColumn(header)]);
        if (id.Length == 0 || row.Cells.Length > header.Width)
        {
            throw CohortFolder.Refusal(id.Length == 0
                ? $"Row {row.Number} of subjects.csv has no subject. Name one, or delete the row."
                : $"Row {row.Number} of subjects.csv has more cells than the header. Put quotes round any that hold a comma.");
        }

        var attributes = new SubjectAttributes();
        var columns = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, label) in header.Labels.Index().Where(column => column.Item.Name.Length > 0 && !ColumnRoles.IsIdentity(column.Item)))
        {
            var text = FormulaGuard.Remove(row[index]);
            columns.TryAdd(label.Text, text);
            if (SubjectBlock.IsAttribute(label) && !Placeholders.Contains(text))
            {
                var attribute = SubjectBlock.Read([new TextRow(row.Number, [label.Text, text], 2)], notes);
                attributes.MergeFrom(attribute.CalculateSize() > 0 || !text.Any(char.IsAsciiDigit) && !SubjectBlock.IsMass(label)
                    ? attribute
                    : throw CohortFolder.Refusal(
                        $"Row {row.Number} of subjects.csv: '{Unreadable.Excerpt(text)}' cannot be a person's {label.Text}. Correct it, or leave it empty."));
            }
        }

        attributes.Group = columns.GetValueOrDefault("group", attributes.Group);
        return new CohortSubject(id, attributes, columns, []);
    }
}
