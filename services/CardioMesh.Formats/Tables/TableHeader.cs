using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>The columns of one table.</summary>
/// <param name="Row">The row that holds the names.</param>
/// <param name="TimeColumn">Negative where the rows are evenly spaced and carry no time.</param>
/// <param name="Columns">The other columns, by their place in the row.</param>
internal sealed record TableHeader(
    TextRow Row, int TimeColumn, ColumnLabel TimeLabel, IReadOnlyList<(int Index, ColumnLabel Label)> Columns)
{
    /// <summary>The number of cells that a row is expected to have.</summary>
    public int Width { get; init; }

    /// <summary>Where another table, with a time column of its own, begins to the right of this one.</summary>
    public int? NeighbourColumn { get; init; }

    /// <summary>The rows of numbers between the header and the first row that has a time.</summary>
    public List<int> RowsWithoutTime { get; init; } = [];

    /// <summary>Negative where there is none.</summary>
    public int DateColumn =>
        Columns.Where(column => ColumnRoles.IsDate(column.Label)).Select(column => column.Index).FirstOrDefault(-1);

    /// <summary>The first column of the table. A subject block may stand to the left of it.</summary>
    public int Left => Columns.Select(column => column.Index).Append(TimeColumn < 0 ? 0 : TimeColumn).Min();

    public bool IsPlain => TimeColumn == 0 && Row[0] == PlainTable.TimeHeader;

    /// <summary>Whether it is the same header again, as at the top of each printed page.</summary>
    public bool Repeats(TableHeader other) =>
        TimeColumn == other.TimeColumn && Row.Cells.Skip(Left).SequenceEqual(other.Row.Cells.Skip(Left))
        && TimeLabel == other.TimeLabel && Columns.SequenceEqual(other.Columns);

    /// <param name="rows">The row of names, then those between it and the data: more of the names, units and rules.</param>
    public static TableHeader Of(IReadOnlyList<TextRow> rows, int timeColumn)
    {
        var top = rows[0];
        var left = Math.Max(timeColumn, 0);
        while (left > 0 && TextRow.IsWord(top[left - 1]) && !top[left - 1].EndsWith(':'))
        {
            left--;
        }

        var numeric = rows.Skip(1).Where(row => row.IsMostlyNumbers(left)).ToList();
        var below = rows.Skip(1).Except(numeric).ToList();
        var unitRow = below.FindLast(row => IsUnitRow(row, left));
        var nameRows = below.FindAll(row => row != unitRow && row.Cells.Skip(left).Count(TextRow.IsWord) > 1);
        var timeLabel = LabelAt(timeColumn);
        var columns = new List<(int, ColumnLabel)>();
        var hasNeighbourLeft = top.Labels.Take(timeColumn).Any(label => label == top.Labels[timeColumn]);
        left = hasNeighbourLeft ? timeColumn : left;
        int? neighbour = null;
        for (var index = 0; index < top.Cells.Length && neighbour is null; index++)
        {
            var label = LabelAt(index);
            if (index > timeColumn && timeColumn >= 0 && ColumnRoles.TimeRank(label) == 0
                && (label.Key == timeLabel.Key && label.Unit == timeLabel.Unit || top[index - 1].Length == 0))
            {
                neighbour = index;
            }
            else if (index != timeColumn && label.Name.Length > 0 && (index >= left || (!hasNeighbourLeft && IsChannel(index, label))))
            {
                columns.Add((index, top[0] == PlainTable.TimeHeader ? WithSource(label) : label));
            }
        }

        return new(top, timeColumn, timeLabel, columns)
        {
            Width = below.Append(top).Max(row => row.Width),
            NeighbourColumn = neighbour,
            RowsWithoutTime = numeric.ConvertAll(row => row.Number),
        };

        bool IsChannel(int index, ColumnLabel label) => !top[index].EndsWith(':') && Synonyms.ChannelOf(label) is not null;

        ColumnLabel LabelAt(int index)
        {
            var more = nameRows.Select(row => row[index]).Where(TextRow.IsWord);
            return ColumnLabel.Parse(string.Join(' ', more.Prepend(top[index])), unitRow?[index] ?? "");
        }
    }

    public static bool IsUnitRow(TextRow row, int left)
    {
        var words = row.Cells.Skip(left).Where(TextRow.IsWord).ToList();
        var units = words.Count(word => word[0] is '(' or '[' || Units.IsKnown(word));
        return units > 0 && 3 * units >= words.Count;
    }

    private static ColumnLabel WithSource(ColumnLabel label) =>
        label.Name.Split(PlainTable.SourceMark) is [{ Length: > 0 } name, { Length: > 0 } source] && !label.Name.Any(char.IsUpper)
            ? new ColumnLabel(name, label.Unit) { Source = source }
            : label;
}
