using System.Collections.Concurrent;
using CardioMesh.Core.Results;
using CardioMesh.Formats;
using CardioMesh.Formats.Exports;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses;

/// <summary>
/// The table of a batch, in the order of its files, with every column that any row has. A file that failed keeps its
/// row, so that no subject goes missing unnoticed. Several threads may add to it.
/// </summary>
public sealed class ResultTable(string? csvPath, string? workbookPath, IReadOnlyList<string> files)
{
    private readonly ConcurrentDictionary<string, (ResultRow[] Rows, string[] Remarks)> outcomes = [];

    public void Add(string file, IEnumerable<ResultRow> rows, IReadOnlyList<Notice> notices) =>
        outcomes[file] = (
            [.. rows.DefaultIfEmpty([])],
            [
                string.Join(" | ", notices.Select(notice => notice.Text)),
                "",
                QualityText.Of(Notices.VerdictOf(notices)),
                string.Join(' ', notices.Select(notice => notice.Code).Distinct()),
            ]);

    public void AddFailure(string file, string cause) =>
        outcomes[file] = ([[]], ["", cause.ReplaceLineEndings(" "), "", ""]);

    public async Task WriteAsync()
    {
        var rows = Rows().ToList();
        if (csvPath is not null)
        {
            AtomicFile.WriteText(csvPath, writer =>
            {
                var table = new CsvTable(writer);
                rows.ForEach(row => table.Row(row));
            });
        }

        if (workbookPath is not null)
        {
            await AtomicFile.WriteAsync(workbookPath, file => Workbook.WriteAsync(file, new Sheet("Results", rows)));
        }
    }

    private IEnumerable<object?[]> Rows()
    {
        var columns = files.SelectMany(file => outcomes[file].Rows)
            .SelectMany(row => row)
            .Select(cell => cell.Key)
            .Distinct()
            .ToList();
        yield return ["file", .. columns, "warnings", "error", "verdict", "warning_codes"];
        foreach (var file in files)
        {
            var (rows, remarks) = outcomes[file];
            foreach (var cells in rows.Select(row => row.ToDictionary()))
            {
                yield return [file, .. columns.Select(column => cells.GetValueOrDefault(column)), .. remarks];
            }
        }
    }
}
