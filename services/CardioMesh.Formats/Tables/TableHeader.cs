using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>The columns of one table.</summary>
internal sealed class TableHeader
{
    private readonly TextRow? unitRow;
    private readonly List<TextRow> moreNames;

    /// <param name="rows">The row of names, then those between it and the data: more names, units and rules.</param>
    /// <param name="timeColumn">Negative where the rows are evenly spaced and carry no time.</param>
    /// <param name="above">The row of text before those, which may name sensors.</param>
    public TableHeader(IReadOnlyList<TextRow> rows, int timeColumn, TextRow? above = null)
    {
        (Row, TimeColumn) = (rows[0], timeColumn);
        var edge = LeftEdge();
        var below = rows.Skip(1).Where(row => !row.IsMostlyNumbers(edge)).ToList();
        unitRow = below.FindLast(row => IsUnitRow(row, edge));
        moreNames = below.FindAll(row => row != unitRow && row.Cells.Skip(edge).Count(TextRow.IsWord) > 1);
        RowsWithoutTime = [.. rows.Skip(1).Except(below).Select(row => row.Number)];
        Width = below.Append(Row).Max(row => row.Width);
        TimeLabel = LabelAt(timeColumn);
        FindColumns(edge);
        if (above?.Number == Row.Number - 1)
        {
            NameSensors(above);
        }

        Left = Columns.Select(column => column.Index).Append(Math.Max(timeColumn, 0)).Min();
    }

    /// <summary>The row that holds the names.</summary>
    public TextRow Row { get; }

    public int TimeColumn { get; }

    public ColumnLabel TimeLabel { get; }

    /// <summary>The other columns, by their place in the row.</summary>
    public List<(int Index, ColumnLabel Label)> Columns { get; } = [];

    /// <summary>The table's first column. A subject block may stand to the left of it.</summary>
    public int Left { get; }

    /// <summary>The number of cells that a row is expected to have.</summary>
    public int Width { get; }

    /// <summary>Where another table, with a time column of its own, begins to the right of this one.</summary>
    public int? NeighbourColumn { get; private set; }

    /// <summary>The rows of numbers between the header and the first row that has a time.</summary>
    public List<int> RowsWithoutTime { get; }

    /// <summary>Negative where there is none.</summary>
    public int DateColumn =>
        Columns.Where(column => ColumnRoles.IsDate(column.Label)).Select(column => column.Index).FirstOrDefault(-1);

    /// <summary>This table's edge, where one with channels and a time of its own stands to the left of it.</summary>
    public int? EdgeToLeftNeighbour =>
        LeftEdge() is > 1 and var edge && Row[edge - 1] is "" && Row.Labels[..edge] is var left
        && left.Any(ColumnRoles.MentionsTime) && left.Any(label => Synonyms.ChannelOf(label) is not null)
            ? edge
            : null;

    public bool IsPlain => TimeColumn == 0 && Row[0] == PlainTable.TimeHeader;

    public static bool IsUnitRow(TextRow row, int left)
    {
        var words = row.Cells.Skip(left).Where(TextRow.IsWord).ToList();
        var units = words.Count(word => word[0] is '(' or '[' || Units.IsKnown(word));
        return units > 0 && 3 * units >= words.Count;
    }

    /// <summary>Whether it is the same header again, as at the top of each printed page.</summary>
    public bool Repeats(TableHeader other) =>
        TimeColumn == other.TimeColumn && TimeLabel == other.TimeLabel && Columns.SequenceEqual(other.Columns);

    // A subject block is set off by an empty cell, a value or a label's colon.
    private int LeftEdge()
    {
        var edge = Math.Max(TimeColumn, 0);
        while (edge > 0 && TextRow.IsWord(Row[edge - 1]) && !Row[edge - 1].EndsWith(':'))
        {
            edge--;
        }

        return edge;
    }

    private void FindColumns(int edge)
    {
        var leftIsAnotherTable = Row.Labels.Take(TimeColumn).Any(label => label == Row.Labels[TimeColumn]);
        for (var index = leftIsAnotherTable ? TimeColumn : 0; index < Row.Cells.Length; index++)
        {
            var label = LabelAt(index);
            if (index > TimeColumn && TimeColumn >= 0 && ColumnRoles.TimeRank(label) == 0
                && ((label.Key, label.Unit) == (TimeLabel.Key, TimeLabel.Unit) || Row[index - 1].Length == 0))
            {
                NeighbourColumn = index;
                return;
            }

            var isInside = index >= edge || (!Row[index].EndsWith(':') && Synonyms.ChannelOf(label) is not null);
            if (isInside && index != TimeColumn && label.Name.Length > 0)
            {
                Columns.Add((index, label));
            }
        }
    }

    /// <summary>Columns of the same name are told apart by the nearest word above them or to the left.</summary>
    private void NameSensors(TextRow above)
    {
        var twins = Columns.Index().GroupBy(column => column.Item.Label).Where(same => same.Count() > 1).ToList();
        foreach (var same in twins)
        {
            var sensors = same.Select(column => SensorAt(column.Item.Index)).ToList();
            var areDistinct = sensors.Except([""]).Count() == sensors.Count;
            foreach (var ((at, column), sensor) in areDistinct ? same.Zip(sensors) : [])
            {
                Columns[at] = column with { Label = column.Label with { Source = sensor } };
            }
        }

        string SensorAt(int index)
        {
            var title = above.Cells.Take(index + 1).LastOrDefault(cell => cell is not "", "");
            return Spelling.Truncate(string.Join('-', Spelling.Words(title)), 40);
        }
    }

    private ColumnLabel LabelAt(int index)
    {
        var names = moreNames.Select(row => row[index]).Where(TextRow.IsWord).Prepend(Row[index]);
        var label = ColumnLabel.Parse(string.Join(' ', names), unitRow?[index] ?? "");

        // The plain table writes hr@watch; VO2@AT is a name.
        return IsPlain && !label.Name.Any(char.IsUpper)
            && label.Name.Split(PlainTable.SourceMark) is [{ Length: > 0 } name, { Length: > 0 } source]
            ? new ColumnLabel(name, label.Unit) { Source = source }
            : label;
    }
}
