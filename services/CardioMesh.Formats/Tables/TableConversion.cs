using CardioMesh.Core.Signals;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Turns a table that has been read to its end into columns and markers with times in seconds.</summary>
internal static class TableConversion
{
    /// <param name="rate">Rows per second, where the table has no time column.</param>
    public static RawRecording ToRecording(Table table, char? separator, double? rate, ReadOptions options)
    {
        var header = table.Header;
        var recording = new RawRecording("table", $"{table.Layout}, header in row {header.Row.Number}");
        var warnings = recording.Warnings;
        var channels = Array.FindAll(table.Columns, column => column.IsChannel);
        DecimalMarks.Settle(
            [.. channels.Select(column => (column.Label, column.Numbers)), (header.TimeLabel, table.Time.Numbers)],
            separator,
            options.DecimalMark,
            warnings);

        var standard = channels.Select(column => Synonyms.ChannelOf(column.Label)).OfType<string>()
            .Concat(options.Maps.Select(map => map.Channel))
            .ToHashSet();
        var times = header.TimeColumn < 0
            ? new TimeAxis(0, rate!.Value)
            : new TimeAxis(table.Time.ToSeconds(table.Rows, standard, warnings));
        CheckTimes(table, times, warnings);
        recording.StartClock = table.Time.StartClock;
        recording.Columns.AddRange(channels.Select(column => new RawColumn(column.Label, column.Index + 1, column.Numbers.Values, times)));
        AddMarkers(table, times, recording);

        var used = table.Columns.Where(column => column.IsChannel || (column.IsMarkers && column.Labels.Count > 0)).Select(column => column.Index).ToHashSet();
        recording.IgnoredColumns.AddRange(header.Columns.Where(column => !used.Contains(column.Index) && !SubjectBlock.IsAttribute(column.Label)).Select(column => column.Label.Text));
        warnings.AddRange(table.Columns.Select(column => column.Warning).OfType<string>());
        if (table.Skipped.Count > 0)
        {
            warnings.Add($"There are numbers but no usable time in {table.Skipped}, so they are left out.");
        }

        if (header.NeighbourColumn is { } neighbour)
        {
            warnings.Add(
                $"Column {neighbour + 1} starts another table with its own times, which is left out. "
                + $"To read that one, add --map time={neighbour + 1}.");
        }

        return recording;
    }

    private static void AddMarkers(Table table, TimeAxis times, RawRecording recording)
    {
        foreach (var (row, label) in table.Columns.Where(column => column.IsMarkers).SelectMany(column => column.Labels))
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

    private static void CheckTimes(Table table, TimeAxis times, List<string> warnings)
    {
        var (jumps, firstJump, previous) = (0, 0, double.NegativeInfinity);
        for (var row = 0; row < table.Rows; row++)
        {
            var time = times[row];
            if (!SignalValidation.IsPlausibleTime(time))
            {
                throw Core.RefusalException.BadData(
                    "ABSURD_TIME",
                    $"Row {RowNumber(table, row)} has a time of {time:G6} s, which is years from the start. "
                    + $"Correct it, or give the unit with --map \"time={table.Header.TimeLabel.Name}:UNIT\".");
            }

            firstJump = time < previous && jumps++ == 0 ? row : firstJump;
            previous = time;
        }

        if (jumps > 0)
        {
            warnings.Add(
                $"Row {RowNumber(table, firstJump)}: time jumps back from {times[firstJump - 1]} s to {times[firstJump]} s. "
                + $"The rows keep their order, in {jumps + 1:N0} segments.");
        }
    }

    private static int RowNumber(Table table, int row)
    {
        var (start, number) = table.RowNumbers.Last(entry => entry.Key <= row);
        return number + row - start;
    }
}
