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
        var all = GridFile.Read(file, new TextFile(file, ReadOptions.Default), limits, ReadRows);
        if (all.SkipWhile(row => IdColumn(row) < 0).ToList() is not [var header, _, ..] rows)
        {
            throw CohortFolder.Refusal("subjects.csv lists nobody. Give it a column 'subject', and a row for each.");
        }

        if (header.Labels.Any(label => IsMass(label) && label.Unit.Length == 0))
        {
            warnings.Add("subjects.csv gives mass without a unit, so it is read as kg.");
        }

        var subjects = rows[1..].ConvertAll(row => ToSubject(header, row));
        var ids = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return subjects.Find(subject => !ids.Add(subject.Id)) is { } repeat
            ? throw CohortFolder.Refusal($"subjects.csv lists {repeat.Id} more than once. Keep one row for each.")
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
        IdHeaders.Select(name => Array.FindIndex(row.Labels, label => label.Key == name))
            .FirstOrDefault(column => column >= 0, -1);

    private static bool IsMass(ColumnLabel label) => SubjectWords.AttributeOf(label) == SubjectAttribute.Mass;

    private static CohortSubject ToSubject(TextRow header, TextRow row)
    {
        var id = FormulaGuard.Remove(row[IdColumn(header)]);
        if (id.Length == 0)
        {
            throw Fault(row, "has no subject. Name one, or delete the row.");
        }

        if (row.Cells.Length > header.Width)
        {
            throw Fault(row, "has more cells than the header. Put quotes round any that hold a comma.");
        }

        var attributes = new SubjectAttributes();
        var columns = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, label) in header.Labels.Index())
        {
            if (label.Name.Length > 0 && !ColumnRoles.IsIdentity(label))
            {
                columns.TryAdd(label.Text, FormulaGuard.Remove(row[index]));
                attributes.MergeFrom(AttributeIn(row, label, FormulaGuard.Remove(row[index])));
            }
        }

        attributes.Group = columns.GetValueOrDefault("group", attributes.Group);
        return new CohortSubject(id, attributes, columns, []);
    }

    // Sex may be coded in ways that mean nothing here, but a wrong number would go into the results.
    private static SubjectAttributes AttributeIn(TextRow row, ColumnLabel label, string text)
    {
        var attribute = new SubjectAttributes();
        SubjectBlock.Set(attribute, label, [text], warnings: []);
        var isAmount = SubjectWords.AttributeOf(label) is not (null or SubjectAttribute.Sex or SubjectAttribute.Group);
        return attribute.CalculateSize() > 0 || !isAmount || Placeholders.Contains(text)
            ? attribute
            : throw Fault(row, $"has '{Unreadable.Excerpt(text)}' as {label.Text}. Correct it, or leave it empty.");
    }

    private static RefusalException Fault(TextRow row, string fault) =>
        CohortFolder.Refusal($"Row {row.Number} of subjects.csv {fault}");
}
