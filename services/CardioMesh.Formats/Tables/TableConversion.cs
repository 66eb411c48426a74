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
        DropPadding(table, options.IsGrowing, recording.Warnings);
        var channels = Array.FindAll(table.Columns, column => column.IsChannel);
        var isAmbiguous = new DecimalMarks(separator, options.DecimalMark, recording.Warnings).Settle(
            [.. channels.Select(column => (column.Label, column.Numbers)), (header.TimeLabel, table.Time.Numbers)]);
        recording.Uses = OptionUses.Table | (isAmbiguous ? OptionUses.DecimalMark : OptionUses.None)
            | (table.Time.IsLocal ? OptionUses.TimeZone : OptionUses.None);

        var times = header.TimeColumn < 0 ? new TimeAxis(0, rate!.Value) : TimesOf(table, options, recording.Warnings);
        times.Check(table.Rows, row => $"Row {table.RowNumber(row)}", recording.Warnings);
        (recording.StartClock, recording.UnixStart) = (table.Time.StartClock, table.Time.UnixStart);
        recording.Columns.AddRange(
            channels.Select(column => new RawColumn(column.Label, column.Index + 1, column.Numbers.Values, times)));
        recording.IgnoredColumns.AddRange(IgnoredColumns(table));
        Warn(table, isWorkbook: separator is null, recording.Warnings);
        AddMarkers(table, times, recording);
        return recording;
    }

    private static TimeAxis TimesOf(Table table, ReadOptions options, Notices warnings)
    {
        var seconds = table.Time.ToSeconds(table.Rows, warnings);
        var (times, doubts) = (new TimeAxis(seconds), new Notices());
        RepeatedTimes.Check(table, times, doubts);
        if (doubts.Count > 0 && CoarseStamps.Spread(table, seconds, options.IsGrowing, warnings) is { } spread)
        {
            return spread;
        }

        warnings.AddRange(doubts);
        return times;
    }

    /// <summary>One last row at time zero may be a clock's restart, unless it has zeros for values too.</summary>
    private static void DropPadding(Table table, bool isGrowing, Notices warnings)
    {
        var count = table.Header is { TimeColumn: >= 0, Columns.Count: > 0 } ? table.Time.CountPadding(table.Rows) : 0;
        var hasZeros = table.Columns.Any(column => column.Numbers.Values[table.Rows - 1] == 0);
        if (count > 1 || (count == 1 && (isGrowing || (hasZeros && !table.Header.IsPlain))))
        {
            warnings.Note(
                "PADDING_LEFT_OUT",
                $"From row {table.RowNumber(table.Rows - count)} on the time is 0, so those {count:N0} rows are "
                + "taken for padding and left out.");
            table.KeepRows(table.Rows - count);
        }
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
