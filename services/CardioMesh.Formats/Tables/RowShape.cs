using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>Notices rows of delimited text whose cells may have slipped into the wrong columns.</summary>
internal sealed class RowShape(TableHeader header, Grid grid)
{
    private readonly char? separator = grid.Separator;
    private readonly int namedWidth = header.Row.Cells.Length;
    private readonly RowTally shortRows = new();
    private int fullRows;
    private int lastShortRow;

    /// <summary>Call for each data row.</summary>
    public void Check()
    {
        if (grid.Width == namedWidth && namedWidth <= header.Width)
        {
            fullRows++;
        }
        else if (separator is not null)
        {
            CheckOddRow();
        }
    }

    /// <summary>
    /// Call at the end of the sheet. Some programs leave out empty cells at the end of every row, which is fine.
    /// </summary>
    public void Finish(Notices warnings)
    {
        if (shortRows.Count == 1 && fullRows > 0 && lastShortRow == grid.RowNumber && grid.EndsAbruptly)
        {
            throw Unreadable.Damaged("file", $"it ends in the middle of row {lastShortRow}");
        }

        if (shortRows.Count > 0 && fullRows > 0 && shortRows.Count <= fullRows / 4 + 1)
        {
            warnings.Note(
                "SHORT_ROWS",
                $"There are fewer cells in {shortRows} than in the header. The last ones count as missing.");
        }
    }

    private void CheckOddRow()
    {
        for (var column = header.Width; column < grid.Width; column++)
        {
            if (NumberText.TryParse(grid[column].Text, out _, out _))
            {
                throw Mismatch(separator == ','
                    ? "If its numbers have decimal commas, export it with semicolons; otherwise name every column."
                    : "Give every column a name in the header.");
            }
        }

        if (grid.Width >= namedWidth)
        {
            fullRows++;
            return;
        }

        lastShortRow = grid.RowNumber;
        shortRows.Add(lastShortRow);
        if (separator == ' ')
        {
            throw Mismatch(
                "With only spaces between cells it is unclear which are empty, so export it with tabs or commas.");
        }
    }

    private RefusalException Mismatch(string remedy) =>
        Unreadable.Ambiguous(
            $"Row {grid.RowNumber} has {grid.Width} cells, but the header in row {header.Row.Number} has "
            + $"{header.Width}. {remedy}");
}
