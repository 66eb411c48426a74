using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Turns a table that has been read to its end into columns and markers with times in seconds.</summary>
internal static class TableConversion
{
    /// <param name="separator">Null for a workbook.</param>
    /// <param name="rate">Rows per second, where the table has no time column.</param>
    public static RawRecording ToRecording(Table table, char? separator, double? rate, ReadOptions options)
    {
        var header = table.Header;
        var recording = new RawRecording("table", $"{table.Layout}, header in row {header.Row.Number}");
        var channels = Array.FindAll(table.Columns, column => column.IsChannel);
        var isAmbiguous = new DecimalMarks(separator, options.DecimalMark, recording.Warnings).Settle(
            [.. channels.Select(column => (column.Label, column.Numbers)), (header.TimeLabel, table.Time.Numbers)]);
        recording.Uses = OptionUses.Table | (isAmbiguous ? OptionUses.DecimalMark : OptionUses.None);

        var times = header.TimeColumn < 0
            ? new TimeAxis(0, rate!.Value)
            : new TimeAxis(table.Time.ToSeconds(table.Rows, recording.Warnings));
        times.Check(table.Rows, row => $"Row {table.RowNumber(row)}", recording.Warnings);
        RepeatedTimes.Check(table, times, recording.Warnings);
        recording.StartClock = table.Time.StartClock;
        recording.Columns.AddRange(
            channels.Select(column => new RawColumn(column.Label, column.Index + 1, column.Numbers.Values, times)));
        recording.IgnoredColumns.AddRange(IgnoredColumns(table));
        Warn(table, isWorkbook: separator is null, recording.Warnings);
        AddMarkers(table, times, recording);
        return recording;
    }

    private static void AddMarkers(Table table, TimeAxis times, RawRecording recording)
    {
        var labels = table.Columns.Where(column => column.IsMarkers).SelectMany(column => column.Labels);
        foreach (var (row, label) in labels.Concat(table.Headings.Where(heading => heading.Row < table.Rows)))
        {
            recording.Mark(times[row], label);
        }

        foreach (var (time, label) in table.Events)
        {
            recording.Mark(table.Time.SecondsOf(time), label);
        }

        // A list of times alone, such as R peaks.
        for (var row = 0; row < table.Rows && table.Header.Columns.Count == 0; row++)
        {
            recording.Mark(times[row], "event");
        }
    }

    private static IEnumerable<string> IgnoredColumns(Table table)
    {
        var used = table.Columns.Where(column => column.IsChannel || column is { IsMarkers: true, Labels.Count: > 0 });
        return table.Header.Columns.ExceptBy(used.Select(column => column.Index), column => column.Index)
            .Where(column => !SubjectWords.IsAttribute(column.Label))
            .Select(column => column.Label.Text);
    }

    private static void Warn(Table table, bool isWorkbook, Notices warnings)
    {
        foreach (var column in table.Columns)
        {
            if (column.Warning is { } warning)
            {
                warnings.Note("UNREADABLE_VALUES", warning);
            }
            else if (isWorkbook && FirstHole(column, table.Rows) is { } hole)
            {
                // The workbook library gives #DIV/0! and its kind as empty cells.
                warnings.Note(
                    "UNREADABLE_VALUES",
                    $"Row {table.RowNumber(hole)}, column '{column.Label.Text}': "
                    + "the cell is empty or an error, and is taken as missing"
                    + $"{ValueColumn.AndMore(table.Rows - column.Numbers.Count - 1)}.");
            }
        }

        if (table.Skipped.Count > 0)
        {
            warnings.Note(
                "ROWS_WITHOUT_TIME",
                $"There are numbers but no usable time in {table.Skipped}, so they are left out.");
        }

        if (table.Resumed.Count > 0)
        {
            warnings.Check(
                "TABLE_INTERRUPTED",
                $"Text interrupts the table above {table.Resumed}. The rows below are read as the same table.");
        }

        if (table.Header.NeighbourColumn + 1 is { } neighbour)
        {
            warnings.Note(
                "TABLE_LEFT_OUT",
                $"Column {neighbour} starts another table with its own times, which is left out. "
                + $"To read that one, add --map time={neighbour}.");
        }
    }

    private static int? FirstHole(ValueColumn column, int rows) =>
        column.Numbers.Count < rows && 2 * column.Numbers.Count > rows && Synonyms.ChannelOf(column.Label) is not null
            ? Enumerable.Range(0, rows).First(row => double.IsNaN(column.Numbers.Values[row]))
            : null;
}
