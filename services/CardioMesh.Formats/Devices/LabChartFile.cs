using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats.Devices;

/// <summary>
/// LabChart's text export: blocks of rows, each under lines such as <c>Interval=</c>. A row may start with its time and
/// end with comments.
/// </summary>
internal sealed partial class LabChartFile(Grid grid, ReadOptions options)
{
    private const int SecondsPerDay = 86_400;

    private readonly RawRecording recording = new("labchart", grid.Layout);
    private readonly OrderedDictionary<(ColumnLabel Label, int Copy), (int Number, SampleBuffer Values)> columns = [];
    private readonly Dictionary<string, string[]> header = [];
    private readonly SampleBuffer times = new();
    private readonly RowTally faults = new();
    private (double? Date, double Time)? origin;
    private Block? block;

    public static bool StartsAt(Grid grid) => grid[0].Text is "Interval=" or "ChannelTitle=";

    public static RawRecording Read(Grid grid, ReadOptions options) => new LabChartFile(grid, options).Read();

    // LabChart never parts thousands, so any mark is the decimal one.
    private static double? NumberIn(Cell cell) =>
        cell.Kind == CellKind.Number ? cell.Number
        : NumberText.TryParse(cell.Text, out var value, out _) ? value
        : null;

    private RawRecording Read()
    {
        do
        {
            options.Cancellation.ThrowIfCancellationRequested();
            if (grid[0].Text is [> '9', .., '='] key)
            {
                if (block is not null)
                {
                    header.Clear();
                }

                (header[$"{key}"], block) = (grid.CopyRow()[1..], null);
            }
            else if (!grid[0].IsEmpty)
            {
                ReadRow(block ??= StartBlock());
            }
        }
        while (grid.NextRow());

        var axis = new TimeAxis(times);
        axis.Check(times.Length, row => $"Sample {row + 1}", recording.Warnings);
        recording.Columns.AddRange(
            columns.Select(column => new RawColumn(column.Key.Label, column.Value.Number, column.Value.Values, axis)));
        if (faults.Count > 0)
        {
            recording.Warnings.Note("UNREADABLE_VALUES", $"A value is missing or not a number in {faults}.");
        }

        return recording;
    }

    private Block StartBlock()
    {
        var titles = header.GetValueOrDefault("ChannelTitle=") ?? [];
        var leading = CountCells() - titles.Length;
        if (titles is [] || leading is < 0 or > 2)
        {
            throw Unreadable.Ambiguous(
                $"Row {grid.RowNumber} has {CountCells()} cells, but its block names {titles.Length} channels. "
                + "Export it with the block header, as text with tabs.");
        }

        // With a date there are two columns before the channels, in either order.
        var timeColumn = leading == 0 ? -1 : leading == 2 && TimeIn(0) is null ? 1 : 0;
        var step = TimeText.TryParse(Cell.OfText(Field("Interval=", 0).Replace(',', '.')), out var interval)
            && interval.Value > 0 ? interval.Value : 1 / options.Rate;
        var first = timeColumn >= 0 ? TimeIn(timeColumn) ?? 0
            : step is null ? throw Unreadable.NoData("The file has neither times nor an interval. Give --row-rate.")
            : 0;
        var buffers = titles.Select((title, index) =>
            BufferOf(title, titles.Take(index).Count(other => other == title), index, leading));
        return new([.. buffers], leading, timeColumn, step ?? 0, OffsetOf(first, step ?? 0), times.Length);
    }

    /// <summary>What turns the block's own times into the recording's.</summary>
    private double OffsetOf(double first, double step)
    {
        var date = NumberIn(Cell.OfText(Field("ExcelDateTime=", 0)));
        date = date is > 0 and < 1e6 ? date : null;
        if (origin is not var (firstDate, firstTime))
        {
            origin = (date, first);
            recording.StartClock = date is { } start && Field("TimeFormat=", 0) is not "TimeOfDay"
                ? Math.Round(start % 1 * SecondsPerDay, 3)
                : null;
            return 0;
        }

        if ((date - firstDate) * SecondsPerDay is { } later)
        {
            return Math.Round(later, 4) + (Field("TimeFormat=", 0) is "StartOfBlock" or "" ? 0 : firstTime - first);
        }

        recording.Warnings.Check(
            "TIME_GUESSED", "The blocks do not say when they start, so each is put straight after the one before.");
        return Math.Max(0, times[times.Length - 1] + step - first);
    }

    private SampleBuffer BufferOf(string title, int copy, int index, int leading)
    {
        var unit = Field("UnitName=", index);
        var key = (ColumnLabel.Parse(title, unit is "*" ? "" : unit), copy);
        if (columns.TryAdd(key, (leading + columns.Count + 1, new SampleBuffer())))
        {
            options.Limits.CheckChannels(columns.Count);
        }

        return columns[key].Values;
    }

    private void ReadRow(Block current)
    {
        var (row, cells) = (times.Length, CountCells());
        var own = current.TimeColumn < 0 ? (row - current.FirstRow) * current.Step : TimeIn(current.TimeColumn);
        if (own is null || cells > current.Leading + current.Values.Length
            || (cells < current.Leading + current.Values.Length && grid.EndsAbruptly))
        {
            throw Unreadable.Damaged("LabChart file", $"row {grid.RowNumber} does not fit its block");
        }

        times.Add(Math.Round(current.Offset + own.Value, 9));
        for (var channel = 0; channel < current.Values.Length; channel++)
        {
            var cell = grid[current.Leading + channel];
            current.Values[channel][row] = (current.Leading + channel < cells ? NumberIn(cell) : null) ?? double.NaN;

            // A slower channel has NaN between its samples.
            if (double.IsNaN(current.Values[channel][row]) && cell.Text is not "NaN")
            {
                faults.Add(grid.RowNumber);
            }
        }

        var comments = cells < grid.Width ? string.Join(' ', grid.CopyRow().Skip(cells)) : "";
        foreach (var comment in comments is "" ? [] : CommentMark().Split(comments).Where(text => text is not ""))
        {
            recording.Mark(times[row], comment);
        }

        if (row % (1 << 16) == 0)
        {
            Unreadable.CheckMemory((long)row * (columns.Count + 1));
        }
    }

    /// <summary>Those before any comment.</summary>
    private int CountCells()
    {
        var count = 0;
        for (var column = 0; column < grid.Width && !IsComment(grid[column].Text); column++)
        {
            count = grid[column].IsEmpty ? count : column + 1;
        }

        return count;

        static bool IsComment(ReadOnlySpan<char> text) => text is ['#', '*' or (>= '0' and <= '9'), ..];
    }

    private double? TimeIn(int column) => TimeText.TryParse(grid[column], out var time) ? time.Value : null;

    private string Field(string key, int index) => header.GetValueOrDefault(key)?.ElementAtOrDefault(index) ?? "";

    [GeneratedRegex(@"\s*#(?:\*|[0-9]+)\s*")]
    private static partial Regex CommentMark();

    /// <param name="Leading">The columns before the first channel's.</param>
    /// <param name="TimeColumn">Negative where the rows have no times.</param>
    private sealed record Block(
        SampleBuffer[] Values, int Leading, int TimeColumn, double Step, double Offset, int FirstRow);
}
