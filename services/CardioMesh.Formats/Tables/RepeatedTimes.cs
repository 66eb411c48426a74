using CardioMesh.Core.Results;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Two breaths may share a time. When most rows do, the table is probably not one sample a row.</summary>
internal static class RepeatedTimes
{
    public static void Check(Table table, TimeAxis times, Notices warnings)
    {
        var repeats = times.Regular is null
            ? Enumerable.Range(1, table.Rows - 1).Count(row => times[row] == times[row - 1])
            : 0;
        var header = table.Header;
        var next = header.Columns.FirstOrDefault(column => column.Index == header.TimeColumn + 1).Label;
        if (repeats > 0 && next is not null
            && ColumnRoles.UnitAsName(next)?.Seconds < ColumnRoles.UnitAsName(header.TimeLabel)?.Seconds)
        {
            throw Unreadable.Ambiguous(
                $"Time seems to be split between the columns '{header.TimeLabel.Text}' and '{next.Text}'. "
                + "Join them in one, or choose one with --map time=COLUMN.");
        }

        if (2 * repeats >= table.Rows - 2 && repeats > 1 && table.HasChannels)
        {
            warnings.Check(
                "REPEATED_TIMES",
                $"{repeats:N0} of {table.Rows:N0} rows repeat the time before them. "
                + "The times may be too coarse, or the rows may hold different quantities.");
        }
    }
}
