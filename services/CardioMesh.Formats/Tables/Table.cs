using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>One time series in a grid. It is offered every row below its header, and takes those that belong to it.</summary>
internal sealed class Table
{
    private const int RowsPerMemoryCheck = 1 << 16;

    private readonly Grid grid;
    private readonly int dateColumn;
    private readonly List<(int Row, int Number)> rowNumbers = [];
    private double lastTime = double.NegativeInfinity;
    private int lastRowNumber = -1;
    private Interruption interruption;

    public Table(TableHeader header, Grid grid, ReadOptions options)
    {
        this.grid = grid;
        Header = header;
        Layout = grid.Layout;
        Shape = new RowShape(header, grid);
        Time = new TimeColumn(header, options);
        Columns = ColumnChoice.Of(header, options);
        dateColumn = header.DateColumn;
        header.RowsWithoutTime.ForEach(Skipped.Add);
    }

    private enum Interruption
    {
        None,
        Note,
        OtherHeader,
    }

    public TableHeader Header { get; }

    public string Layout { get; }

    public RowShape Shape { get; }

    public TimeColumn Time { get; }

    public ValueColumn[] Columns { get; }

    public int Rows { get; private set; }

    public bool HasChannels => Array.Exists(Columns, column => column.IsChannel);

    /// <summary>Rows with a time and text but no values, as in a list of events under the data.</summary>
    public List<(TimeReading Time, string Label)> Events { get; } = [];

    /// <summary>Lines such as "Start Exercise" between the rows, each with the row that follows it.</summary>
    public List<(int Row, string Text)> Headings { get; } = [];

    /// <summary>Rows with numbers that could not be placed in time.</summary>
    public RowTally Skipped { get; } = new();

    /// <summary>Rows that were taken although text like another table's header stands above them.</summary>
    public RowTally Resumed { get; } = new();

    /// <summary>The grid's number for one of the table's rows.</summary>
    public int RowNumber(int row)
    {
        var (start, number) = rowNumbers.FindLast(run => run.Row <= row);
        return number + row - start;
    }

    /// <summary>Takes the current row if it is data or an event.</summary>
    public bool TryRead()
    {
        TimeReading time = new(TimeForm.Number, Rows);
        if (Header.TimeColumn < 0 ? !IsUntimedData() : !TimeText.TryParse(grid[Header.TimeColumn], out time))
        {
            return false;
        }

        var goesBack = time.Value < lastTime;
        if ((goesBack || interruption != Interruption.None) && CountNumbers() == 0 && Header.TimeColumn >= 0 && Columns.Length > 0)
        {
            Events.AddRange(EventLabel() is { Length: > 0 } label ? [(time, label)] : []);
            return true;
        }

        // Some carts fill the end of the table with zeros.
        if (goesBack && time.Value == 0 && !Header.IsPlain && Array.TrueForAll(Columns, column => IsZeroOrNoNumber(grid[column.Index])))
        {
            return false;
        }

        // Under other text, a stage's number or a total must not pass for a time.
        if (interruption == Interruption.OtherHeader ? goesBack || !LooksLikeData()
            : interruption == Interruption.Note && goesBack && !LooksLikeData())
        {
            return false;
        }

        Read(time);
        return true;
    }

    /// <summary>Notes a row that was not taken.</summary>
    public void Interrupt(TextRow row)
    {
        var words = row.Cells.Skip(Header.Left).Where(TextRow.IsWord).ToList();
        if (CountNumbers() > 0 && (LooksLikeData() || !TextRow.IsWord(row[Header.TimeColumn])))
        {
            Skipped.Add(row.Number);
        }
        else if (words.Count > 0)
        {
            interruption = words.Count > 1 || interruption == Interruption.OtherHeader ? Interruption.OtherHeader : Interruption.Note;
            Headings.AddRange(words is [var only] && PhaseWords.NamesPhase(only) ? [(Rows, only)] : []);
        }
    }

    /// <summary>Carries on under a repeat of the header.</summary>
    public void Resume() => interruption = Interruption.None;

    private static bool IsZeroOrNoNumber(Cell cell) =>
        cell.Kind == CellKind.Number ? cell.Number == 0 : !NumberText.TryParse(cell.Text, out var value, out _) || value == 0;

    private void Read(TimeReading time)
    {
        if (dateColumn >= 0 && time.Form != TimeForm.Number && !time.Day.IsKnown)
        {
            time = time with { Day = CalendarDay.Of(grid[dateColumn]) };
        }

        var rowNumber = grid.RowNumber;
        if (rowNumber != lastRowNumber + 1)
        {
            rowNumbers.Add((Rows, rowNumber));
        }

        if (interruption == Interruption.OtherHeader)
        {
            Resumed.Add(rowNumber);
        }

        Shape.Check();
        Time.Set(Rows, time, rowNumber);
        foreach (var column in Columns)
        {
            column.Read(grid[column.Index], Rows, rowNumber);
        }

        if (++Rows % RowsPerMemoryCheck == 0)
        {
            Unreadable.CheckMemory(Rows + Columns.Sum(column => (long)column.Numbers.Values.Length));
        }

        (lastTime, lastRowNumber, interruption) = (time.Value, rowNumber, Interruption.None);
    }

    // Without times, leaving out a row that has no numbers would shift every later sample.
    private bool IsUntimedData() =>
        CountNumbers() > 0 || (grid.CopyRow() is var cells && (cells.Length > 0 || grid.Width > 1 || Header.Width == 1)
            && (cells.Length == 1 && Header.Width == 1 || cells.All(Placeholders.Contains)));

    private bool LooksLikeData() =>
        2 * CountNumbers() >= Columns.Count(column => !double.IsNaN(column.Numbers.Values[Math.Max(Rows - 1, 0)]));

    private int CountNumbers()
    {
        var count = 0;
        foreach (var column in Columns)
        {
            var cell = grid[column.Index];
            count += cell.Kind == CellKind.Number || NumberText.TryParse(cell.Text, out _, out _) ? 1 : 0;
        }

        return count;
    }

    private string EventLabel() =>
        string.Join(' ', Columns.Select(column => grid[column.Index].ToString()).Where(text => !Placeholders.Contains(text)));
}
