using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>Notices rows of delimited text whose cells may have slipped into the wrong columns.</summary>
internal sealed class RowShape(TableHeader header, Grid grid)
{
    private readonly char? separator = grid.Separator;
    private readonly int namedWidth = header.Row.Cells.Length;
    private int fullRows;
    private int shortRows;
    private int firstShortRow;
    private int lastShortRow;

    /// <summary>Call for each data row.</summary>
    public void Check()
    {
        if (separator is null)
        {
            return;
        }

        for (var column = header.Width; column < grid.Width; column++)
        {
            if (NumberText.TryParse(grid[column].Text, out _, out _))
            {
                throw Mismatch(separator == ','
                    ? "If its numbers have decimal commas, export it with semicolons or tabs; otherwise name every column."
                    : "Give every column a name in the header.");
            }
        }

        if (grid.Width >= namedWidth)
        {
            fullRows++;
            return;
        }

        lastShortRow = grid.RowNumber;
        firstShortRow = shortRows++ == 0 ? lastShortRow : firstShortRow;
        if (separator == ' ')
        {
            throw Mismatch("With only spaces between cells it is unclear which are empty, so export it with tabs or commas.");
        }
    }

    /// <summary>Call at the end of the sheet. Some programs leave out empty cells at the end of every row, which is fine.</summary>
    public void Finish(List<string> warnings)
    {
        if (shortRows == 1 && fullRows > 0 && lastShortRow == grid.RowNumber && grid.EndsAbruptly)
        {
            throw Unreadable.Damaged("file", $"it ends in the middle of row {lastShortRow}");
        }

        if (shortRows > 0 && shortRows <= fullRows / 4 + 1 && fullRows > 0)
        {
            warnings.Add(
                $"Row {firstShortRow}{(shortRows > 1 ? $" and {shortRows - 1:N0} more have" : " has")} fewer cells than the header. "
                + "The last columns are taken as missing there.");
        }
    }

    private Core.RefusalException Mismatch(string remedy) =>
        Unreadable.Ambiguous(
            $"Row {grid.RowNumber} has {grid.Width} cells, but the header in row {header.Row.Number} has {header.Width}. {remedy}");
}
