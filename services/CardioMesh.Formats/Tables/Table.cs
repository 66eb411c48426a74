using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// One time series in a grid. It is offered every row below its header, and takes those that belong to it.
/// </summary>
internal sealed class Table
{
    private const int RowsPerMemoryCheck = 1 << 16;

    private readonly Grid grid;
    private readonly CurrentRow current;
    private readonly int dateColumn;
    private readonly List<(int Row, int Number)> rowNumbers = [];
    private double lastTime = double.NegativeInfinity;
    private int lastRowNumber = -1;
    private int rowsWithHundredths;
    private Interruption interruption;

    public Table(TableHeader header, Grid grid, ReadOptions options)
    {
        this.grid = grid;
        Header = header;
        (Layout, Sheet) = (grid.Layout, grid.SheetName);
        Shape = new RowShape(header, grid);
        Time = new TimeColumn(header, options);
        Columns = ColumnChoice.Of(header, options);
        current = new CurrentRow(grid, Columns);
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

    public string? Sheet { get; }

    public RowShape Shape { get; }

    public TimeColumn Time { get; }

    public ValueColumn[] Columns { get; }

    public int Rows { get; private set; }

    public bool IsUninterrupted => interruption == Interruption.None;

    public bool HasChannels => Array.Exists(Columns, column => column.IsChannel);

    /// <summary>Whether many of its times, such as 00:02:65, can only end in hundredths of a second.</summary>
    public bool MayHaveHundredths => rowsWithHundredths > 1 + Rows / 10;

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
        if (Header.TimeColumn < 0 ? !IsUntimedData() : !Time.TryParse(grid[Header.TimeColumn], out time))
        {
            rowsWithHundredths += TimeText.TryParseHundredths(grid[Header.TimeColumn], out _) ? 1 : 0;
            return false;
        }

        var goesBack = time.Value < lastTime;
        var isInDoubt = (goesBack || interruption != Interruption.None) && Header.TimeColumn >= 0 && Columns.Length > 0;
        if (isInDoubt && !current.HasNumbers)
        {
            Events.AddRange(current.Text is { Length: > 0 } label ? [(time, label)] : []);
            return true;
        }

        if (isInDoubt && !Continues(time, goesBack))
        {
            return false;
        }

        Read(time);
        return true;
    }

    /// <summary>While it is uninterrupted, takes the rows that plainly continue it, as nearly all do.</summary>
    /// <returns>Whether it stopped at another row, rather than at the end.</returns>
    public bool ReadUsualRows(CancellationToken cancellation)
    {
        while (grid.NextRow())
        {
            var text = grid.RawText(Header.TimeColumn);
            if (!NumberText.TryParseUsual(text, out var time, out var form) || time < lastTime)
            {
                return true;
            }

            cancellation.ThrowIfCancellationRequested();
            Shape.Check();
            Time.Numbers.Set(Rows, time, form, grid.RowNumber);
            ReadValues(time);
        }

        return false;
    }

    /// <summary>Notes a row that was not taken.</summary>
    public void Interrupt(TextRow row)
    {
        var words = row.Cells.Skip(Header.Left).Where(TextRow.IsWord).ToList();
        if (current.HasNumbers && (current.Resembles(Rows - 1) || !TextRow.IsWord(row[Header.TimeColumn])))
        {
            Skipped.Add(row.Number);
        }
        else if (words is [var note])
        {
            interruption = interruption == Interruption.None ? Interruption.Note : interruption;
            Headings.AddRange(PhaseWords.NamesPhase(note) ? [(Rows, note)] : []);
        }
        else if (words.Count > 1)
        {
            interruption = Interruption.OtherHeader;
        }
    }

    /// <summary>Drops the rows after these.</summary>
    public void KeepRows(int count)
    {
        Rows = count;
        Time.KeepRows(count);
        foreach (var column in Columns)
        {
            column.Numbers.KeepRows(count);
            column.Labels.RemoveAll(label => label.Row >= count);
        }
    }

    /// <summary>Carries on under a repeat of the header.</summary>
    public void Resume() => interruption = Interruption.None;

    // Under other text, a stage's number or a total must not pass for a time. Some carts end a table with zeros.
    private bool Continues(TimeReading time, bool goesBack) => interruption switch
    {
        _ when goesBack && time.Value == 0 && current.HasOnlyZeros && !Header.IsPlain => false,
        Interruption.OtherHeader => !goesBack && current.Resembles(Rows - 1),
        Interruption.Note => !goesBack || current.Resembles(Rows - 1),
        _ => true,
    };

    private void Read(TimeReading time)
    {
        if (dateColumn >= 0 && time.Form != TimeForm.Number && !time.Day.IsKnown)
        {
            time = time with { Day = CalendarDay.Of(grid[dateColumn]) };
        }

        if (interruption == Interruption.OtherHeader)
        {
            Resumed.Add(grid.RowNumber);
        }

        Shape.Check();
        Time.Set(Rows, time, grid.RowNumber);
        ReadValues(time.Value);
    }

    private void ReadValues(double time)
    {
        if (grid.RowNumber != lastRowNumber + 1)
        {
            rowNumbers.Add((Rows, grid.RowNumber));
        }

        foreach (var column in Columns)
        {
            column.Read(grid, Rows);
        }

        if (++Rows % RowsPerMemoryCheck == 0)
        {
            Unreadable.CheckMemory(Rows + Columns.Sum(column => (long)column.Numbers.Values.Length));
        }

        (lastTime, lastRowNumber, interruption) = (time, grid.RowNumber, Interruption.None);
    }

    // Without times, leaving out a row that has no numbers would shift every later sample.
    private bool IsUntimedData() =>
        Header.Width == 1 || NumberText.TryParse(grid[Header.Left].Text, out _, out _)
        || (grid.Width > 1 && (current.HasNumbers || current.Text.Length == 0));
}
