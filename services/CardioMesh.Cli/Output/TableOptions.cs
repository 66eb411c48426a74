using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Core;
using CardioMesh.Formats.Exports;

namespace CardioMesh.Cli.Output;

/// <summary><c>--csv</c> and <c>--workbook</c>.</summary>
internal sealed class TableOptions
{
    private readonly OutputOption csv = new("--csv", "FILE.csv", "Write the results as one table.");
    private readonly OutputOption workbook = new("--workbook", "FILE.xlsx", "Write that table as an Excel workbook.");

    public IEnumerable<Option> All => [csv, workbook];

    /// <summary>Call it before the work, so that a wrong name costs nothing. Null where neither is given.</summary>
    /// <param name="rows">What each row is of: the inputs, unless they are pooled.</param>
    public ResultTable? Read(ParseResult parsed, IReadOnlyList<string> inputs, IReadOnlyList<string> rows)
    {
        var (csvPath, workbookPath) = (csv.Read(parsed, inputs), workbook.ReadEndingIn([".xlsx"], parsed, inputs));

        // Carts export workbooks too, and "--workbook *.xlsx" makes the first of them the target.
        OptionCheck.Require(
            !File.Exists(workbookPath) || Workbook.Read(workbookPath, Limits.Default) is [{ Rows: [["file", ..], ..] }],
            "workbook",
            $"{workbookPath} is not a table of results, and would be replaced. Give --workbook another name.");
        return (csvPath ?? workbookPath) is null ? null : new(csvPath, workbookPath, rows);
    }
}
