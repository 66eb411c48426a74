using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// Finds a column that gives the times of those to its right. A header cannot tell it from a duration, such as
/// "Inspiratory time", or from the same moments counted otherwise, such as "Time in stage". Its values can.
/// </summary>
internal static class SecondTime
{
    private const int RowsToTry = 1000;

    public static int? In(Table table) => table.Header.TimeColumn < 0
        ? null
        : table.Columns.FirstOrDefault(column => column.Index > table.Header.TimeColumn
            && ColumnRoles.MentionsTime(column.Label)
            && IsOwnTime(column, table))?.Index;

    private static bool IsOwnTime(ValueColumn column, Table table)
    {
        var times = SecondsIn(column, Math.Min(table.Rows, RowsToTry));
        var right = Array.FindAll(table.Columns, other => other.Index > column.Index && other.IsChannel);
        var steps = times.Zip(times.Skip(1), (one, next) => next.Seconds - one.Seconds).ToList();
        if (steps.Count < 2 || right is [] || steps.Count(step => step > 0) < 0.9 * steps.Count
            || times[^1].Seconds - times[0].Seconds < 0.5 * steps.Sum(Math.Abs))
        {
            return false;
        }

        if (table.Header.Row[column.Index - 1] is "")
        {
            return true;
        }

        var rows = times.Select(time => time.Row).ToHashSet();
        var hasOwnRows = Enumerable.Range(0, Math.Min(table.Rows, RowsToTry)).All(
            row => rows.Contains(row) || right.All(other => double.IsNaN(other.Numbers.Values[row])));
        var lags = times.ConvertAll(time => time.Seconds - table.Time.RoughlyAt(time.Row));
        var drifts = Math.Abs(lags[^1] - lags[0]) > Math.Max(2, 2 * steps.Max())
            && lags.Zip(lags.Skip(1)).Count(pair => Math.Abs(pair.Second - pair.First) > 1e-6) > steps.Count / 2;
        return hasOwnRows && (drifts || rows.Count < Math.Min(table.Rows, RowsToTry) - 1);
    }

    private static List<(int Row, double Seconds)> SecondsIn(ValueColumn column, int rows)
    {
        var scale = ColumnRoles.TimeUnitOf(column.Label)?.Seconds ?? 1;
        var times = Enumerable.Range(0, rows)
            .Select(row => (Row: row, Seconds: column.Numbers.Values[row] * scale))
            .Where(time => !double.IsNaN(time.Seconds))
            .ToList();
        foreach (var (row, label) in times is [] ? column.Labels : [])
        {
            if (row < rows && TimeText.TryParse(Cell.OfText(label), out var time))
            {
                times.Add((row, time.Value));
            }
        }

        return times;
    }
}
