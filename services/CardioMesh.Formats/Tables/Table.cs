using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>One time series in a grid. It is offered every row below its header, and takes those that belong to it.</summary>
internal sealed class Table
{
    private readonly Grid grid;
    private readonly int dateColumn;
    private double lastTime = double.NegativeInfinity;
    private int lastRowNumber;
    private Interruption interruption;

    public Table(TableHeader header, Grid grid, ReadOptions options)
    {
        this.grid = grid;
        var timeMap = options.Maps.FirstOrDefault(map => map.Channel == ColumnMap.Time);
        var timeLabel = timeMap?.Unit is { } unit ? header.TimeLabel with { Unit = unit } : header.TimeLabel;
        Header = header;
        Layout = grid.Layout;
        Shape = new RowShape(header, grid);
        Time = new TimeColumn(timeLabel, ColumnRoles.TimeUnitOf(timeLabel));
        Columns = ColumnChoice.Of(header, options);
        dateColumn = header.Columns.Where(column => ColumnRoles.IsDate(column.Label)).Select(column => column.Index).FirstOrDefault(-1);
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

    /// <summary>Rows with numbers that could not be placed in time.</summary>
    public RowTally Skipped { get; } = new();

    /// <summary>The grid's number for each row that does not directly follow the one before.</summary>
    public SortedList<int, int> RowNumbers { get; } = [];

    /// <summary>Takes the current row if it is data or an event.</summary>
    public bool TryRead()
    {
        TimeReading time = new(TimeForm.Number, Rows);
        if (Header.TimeColumn < 0 ? CountNumbers() == 0 && !IsGap() : !TimeText.TryParse(grid[Header.TimeColumn], out time))
        {
            return false;
        }

        if (interruption != Interruption.None || time.Value < lastTime)
        {
            if (CountNumbers() == 0 && EventLabel() is { Length: > 0 } label)
            {
                Events.Add((time, label));
                return true;
            }

            // Under other text, a stage's number or a total must not pass for a time.
            if (interruption != Interruption.None
                && (!LooksLikeData() || (interruption == Interruption.OtherHeader && time.Value < lastTime)))
            {
                return false;
            }
        }

        Read(time);
        return true;
    }

    /// <summary>Notes a row that was not taken.</summary>
    public void Interrupt(TextRow row)
    {
        if (LooksLikeData() && CountNumbers() > 0)
        {
            Skipped.Add(row.Number);
        }
        else if (row.Cells.Skip(Header.Left).Count(TextRow.IsWord) is > 0 and var words)
        {
            interruption = words > 1 || interruption == Interruption.OtherHeader ? Interruption.OtherHeader : Interruption.Note;
        }
    }

    /// <summary>Carries on under a repeat of the header.</summary>
    public void Resume() => interruption = Interruption.None;

    private void Read(TimeReading time)
    {
        if (dateColumn >= 0 && time.Form is not (TimeForm.Number or TimeForm.Minutes) && !time.Day.IsKnown)
        {
            time = time with { Day = CalendarDay.Of(grid[dateColumn]) };
        }

        var rowNumber = grid.RowNumber;
        if (rowNumber != lastRowNumber + 1 || Rows == 0)
        {
            RowNumbers.Add(Rows, rowNumber);
        }

        Shape.Check();
        Time.Set(Rows, time, rowNumber);
        foreach (var column in Columns)
        {
            column.Read(grid[column.Index], Rows, rowNumber);
        }

        Rows++;
        (lastTime, lastRowNumber, interruption) = (time.Value, rowNumber, Interruption.None);
    }

    // Without times, leaving out a row of placeholders would shift every later sample.
    private bool IsGap() => grid.CopyRow() is var cells && (cells.Length > 0 || grid.Width > 1) && cells.All(ValueColumn.IsPlaceholder);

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
        string.Join(' ', Columns.Select(column => grid[column.Index].ToString()).Where(text => !ValueColumn.IsPlaceholder(text)));
}
