using CardioMesh.Core;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Exports;

/// <summary>
/// A table with one header row, as text. A column answers to its header in any case, with or without its unit.
/// </summary>
internal sealed class TextTable
{
    private const int MaxCells = 20_000_000;

    private static readonly string[] IdHeaders = ["subject", "subject_id", "participant", "participant_id", "id"];

    private readonly string[] headers;
    private readonly Dictionary<string, int> columns = new(StringComparer.OrdinalIgnoreCase);

    private TextTable(List<string[]> rows)
    {
        (headers, Rows) = (rows[0], rows[1..]);
        foreach (var (index, name) in headers.Index().Concat(Names.Index()))
        {
            columns.TryAdd(name, index);
        }
    }

    public List<string[]> Rows { get; }

    /// <summary>The headers without their units.</summary>
    public IEnumerable<string> Names => headers.Select(header => Split(header).Name);

    public string? IdColumn => Array.Find(IdHeaders, Has);

    public static TextTable Read(string path, Limits limits)
    {
        using var file = InputFile.Open(path, limits);
        var rows = GridFile.Read(file, new TextFile(file, ReadOptions.Default), limits, ReadRows);
        return rows.Count > 1
            ? new(rows)
            : throw Unreadable.NoData($"{path} has no rows under a header. Give a table with a row for each subject.");
    }

    public bool Has(string column) => columns.ContainsKey(column);

    public string UnitOf(string column) => Split(headers[columns[column]]).Unit;

    /// <summary>Null where there is no such column.</summary>
    public string? Cell(string[] row, string column) =>
        columns.TryGetValue(column, out var index) ? row.ElementAtOrDefault(index) ?? "" : null;

    public Dictionary<string, string[]> ById()
    {
        var byId = new Dictionary<string, string[]>();
        return IdColumn is { } column && Rows.TrueForAll(row => byId.TryAdd(Cell(row, column)!, row))
            ? byId
            : throw RefusalException.BadData(
                "BAD_TABLE", "The list of subjects needs a column 'subject', with each once.");
    }

    private static (string Name, string Unit) Split(string header) =>
        header.EndsWith(')') && header.IndexOf(" (", StringComparison.Ordinal) is > 0 and var open
            ? (header[..open], header[(open + 2)..^1])
            : (header, "");

    private static List<string[]> ReadRows(Grid grid)
    {
        var (rows, cells) = (new List<string[]>(), 0L);
        for (var hasSheet = grid.NextSheet(); hasSheet && grid.NextRow();)
        {
            var row = Array.ConvertAll(grid.CopyRow(), FormulaGuard.Remove);
            if ((cells += row.Length) > MaxCells || (rows.Count > 0 && row.Length > rows[0].Length))
            {
                throw RefusalException.BadData("BAD_TABLE", cells > MaxCells
                    ? $"The table has over {MaxCells:N0} cells. Give results, not samples."
                    : $"Row {grid.RowNumber} has more cells than the header. Start the table with one header row.");
            }

            rows.AddRange(row.Length > 0 ? [row] : []);
        }

        return rows;
    }
}
