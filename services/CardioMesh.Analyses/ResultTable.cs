using System.Collections.Concurrent;
using CardioMesh.Formats;

namespace CardioMesh.Analyses;

/// <summary>
/// The CSV of a batch, in the order of its files, with every column that any row has. A file that failed keeps its
/// row, so that no subject goes missing unnoticed. Several threads may add to it.
/// </summary>
public sealed class ResultTable(string target, IReadOnlyList<string> files)
{
    private readonly ConcurrentDictionary<string, (ResultRow[] Rows, string Warnings, string Error)> outcomes = [];

    public void Add(string file, IEnumerable<ResultRow> rows, IEnumerable<string> warnings) =>
        outcomes[file] = ([.. rows.DefaultIfEmpty([])], string.Join(" | ", warnings), "");

    public void AddFailure(string file, string cause) => outcomes[file] = ([[]], "", cause.ReplaceLineEndings(" "));

    public void Write() => AtomicFile.WriteText(target, writer =>
    {
        var columns = files.SelectMany(file => outcomes[file].Rows)
            .SelectMany(row => row)
            .Select(cell => cell.Key)
            .Distinct()
            .ToList();
        var table = new CsvTable(writer);
        table.Row(["file", .. columns, "warnings", "error"]);
        foreach (var file in files)
        {
            var (rows, warnings, error) = outcomes[file];
            foreach (var cells in rows.Select(row => row.ToDictionary()))
            {
                table.Row([file, .. columns.Select(column => cells.GetValueOrDefault(column)), warnings, error]);
            }
        }
    });
}
