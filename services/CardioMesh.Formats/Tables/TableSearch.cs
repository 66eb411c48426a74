using System.Text;
using CardioMesh.Formats.Devices;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>Goes through a grid once, and sorts its rows into tables and the text around them.</summary>
internal sealed class TableSearch(Grid grid, ReadOptions options)
{
    // Past these, the file is not an export with a few blocks around its data, and looking on would only take time.
    private const int MaxTextCells = 200_000;
    private const int MaxTables = 1000;

    private const int SubjectRows = 40;

    private readonly HeaderSearch headers = new(grid, options);
    private readonly FoundTables found = new(grid.Separator, options);
    private Table? table;
    private int textCells;

    public static FoundTables Read(Grid grid, ReadOptions options) => new TableSearch(grid, options).Read();

    private FoundTables Read()
    {
        var sheets = new List<string>();
        while (found.Chart is null && grid.NextSheet())
        {
            sheets.Add(grid.SheetName ?? "");
            if (options.Sheet is not null && grid.SheetName is not null && !IsChosen(grid.SheetName))
            {
                continue;
            }

            if (grid is WorkbookGrid { Width: 1 })
            {
                ReadPasted();
            }
            else
            {
                ReadSheet();
            }
        }

        if (options.Sheet is not null && grid.Separator is null && !sheets.Exists(IsChosen))
        {
            throw Unreadable.NoData(
                $"There is no sheet named '{options.Sheet}'. Give --sheet one of: {Unreadable.List(sheets)}.");
        }

        return found;

        bool IsChosen(string sheet) => sheet.Equals(options.Sheet, StringComparison.OrdinalIgnoreCase);
    }

    private void ReadPasted()
    {
        var lines = new StringBuilder();
        while (grid.NextRow())
        {
            lines.Append(grid[0].ToString()).Append('\n');
            Unreadable.CheckSize("The workbook's text has", lines.Length, options.Limits);
        }

        found.PastedText = lines.Length > found.PastedText.Length ? lines.ToString() : found.PastedText;
    }

    private void ReadSheet()
    {
        var legend = new Legend();
        (table, textCells) = (null, 0);
        headers.Clear();
        while (NextUnusualRow() && textCells <= MaxTextCells)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (table is null && LabChartFile.StartsAt(grid))
            {
                found.Chart = LabChartFile.Read(grid, options);
                return;
            }

            if (legend.HeaderAt(grid, found.Rate) is { } named)
            {
                // What was taken for a table so far was the legend, or the block above it.
                found.Remove(table);
                table = null;
                headers.Clear();
                headers.Add(named);
                continue;
            }

            var followsText = !headers.IsEmpty;
            if (followsText || table is null)
            {
                LookForHeader();
            }

            if (table is not null && table.TryRead())
            {
                if (followsText)
                {
                    headers.Clear();
                }

                if (table.Rows <= SubjectRows)
                {
                    found.Surroundings.AddBeside(table, grid);
                }
            }
            else if (TextRow.Of(grid) is { Cells.Length: > 0 } row)
            {
                textCells += row.Cells.Length + 4;
                table?.Interrupt(row);
                headers.Add(row);
                found.Surroundings.Add(row);
            }
        }

        if (textCells > MaxTextCells && table is { HasChannels: true })
        {
            throw Unreadable.Ambiguous(
                $"By row {grid.RowNumber}, thousands of rows do not fit the header in row {table.Header.Row.Number}. "
                + "Check their times, or export that table alone.");
        }

        table?.Shape.Finish(found.Warnings);
    }

    // Text since the last data row, or the subject's details beside the first rows, call for a closer look.
    private bool NextUnusualRow() =>
        table is { Rows: >= SubjectRows, IsUninterrupted: true } && headers.IsEmpty
            ? table.ReadUsualRows(options.Cancellation)
            : grid.NextRow();

    private void LookForHeader()
    {
        var header = headers.Find();
        if (header is null && table is null)
        {
            header = found.Rate is null ? headers.FindHeadless() : headers.FindUntimed();
        }

        // A lone word such as "Duration" between two rows must not take the rest of the data for a list of times.
        if (header is null || (header.Columns.Count == 0 && table is { HasChannels: true }))
        {
            return;
        }

        if (table is not null && header.Repeats(table.Header))
        {
            table.Resume();
            textCells = Math.Max(0, textCells - 4 * (header.Width + 4));
            return;
        }

        table?.Shape.Finish(found.Warnings);
        table = new Table(header, grid, options);
        found.Add(table);
        if (found.Count > MaxTables)
        {
            throw Unreadable.Unsupported($"The file has over {MaxTables:N0} tables. Export the one time series alone.");
        }
    }
}
