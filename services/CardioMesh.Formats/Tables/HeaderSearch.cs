using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// Remembers the last few rows of text, and tells when the current row is the first of a table under them.
/// </summary>
internal sealed class HeaderSearch(Grid grid, ReadOptions options)
{
    private const int MaxHeaderRows = 8;

    private readonly ColumnMap? timeMap = options.TimeMap;
    private readonly List<(TextRow Row, List<(int Column, int Rank)> TimeColumns)> recent = [];
    private readonly List<int> rowsWithoutTime = [];

    public bool IsEmpty => recent.Count == 0;

    public void Add(TextRow row)
    {
        // The header must outlast any number of rows that have values but no time yet.
        if (recent.FindLast(entry => entry.TimeColumns.Count > 0).TimeColumns is [var time, ..]
            && !TextRow.IsWord(row[time.Column]) && row.IsMostlyNumbers(time.Column) && !TimeColumns(row).Any())
        {
            rowsWithoutTime.Add(row.Number);
            return;
        }

        recent.Add((row, [.. TimeColumns(row)]));
        if (recent.Count > MaxHeaderRows)
        {
            recent.RemoveAt(0);
        }
    }

    public void Clear()
    {
        recent.Clear();
        rowsWithoutTime.Clear();
    }

    /// <summary>
    /// The header with the most known channels, among those whose time column has a time in the current row.
    /// </summary>
    public TableHeader? Find()
    {
        var found = new List<(TableHeader Header, int Rank)>();
        for (var top = 0; top < recent.Count; top++)
        {
            foreach (var (column, rank) in recent[top].TimeColumns)
            {
                if (!TimeText.TryParse(grid[column], out var time)
                    && !TimeText.TryParseHundredths(grid[column], out time))
                {
                    continue;
                }

                var above = top > 0 ? recent[top - 1].Row : null;
                var header = new TableHeader(RowsFrom(top, column), column, above);
                if (timeMap is not null || Fits(header.TimeLabel, time))
                {
                    // Elapsed time is preferred to the time of day.
                    var isClock = time.Form == TimeForm.Clock || ColumnRoles.IsClock(header.TimeLabel);
                    found.Add((header, Math.Max(rank, isClock ? 2 : 0)));
                }
            }
        }

        var best = found
            .OrderByDescending(candidate => KnownChannels(candidate.Header))
            .ThenBy(candidate => candidate.Rank)
            .ThenByDescending(candidate => candidate.Header.Row.Number)
            .Select(candidate => candidate.Header)
            .FirstOrDefault();
        best?.RowsWithoutTime.AddRange(rowsWithoutTime.Where(number => number > best.Row.Number));
        return best;
    }

    /// <summary>The header of a table that has no time column, if the current row is all numbers.</summary>
    public TableHeader? FindUntimed()
    {
        var cells = grid.CopyRow();
        if (cells.Length == 0 || !NumberText.TryParse(cells[^1], out _, out _)
            || 2 * cells.Count(TextRow.IsWord) > cells.Length

            // A block that states a rate goes on with other names and their values.
            || (options.Rate is null && TextRow.IsWord(cells[0])))
        {
            return null;
        }

        var top = recent.FindLastIndex(entry =>
            entry.Row.Cells.Count(TextRow.IsWord) >= Math.Max(cells.Length - 1, 1)
            && !TableHeader.IsUnitRow(entry.Row, 0));
        return top >= 0 ? new TableHeader(RowsFrom(top, -1), -1) : Numbered(-1);
    }

    /// <summary>A header for a table that has none, if the time column was given by its number.</summary>
    public TableHeader? FindHeadless() =>
        timeMap?.Number - 1 is { } column && TimeText.TryParse(grid[column], out _) ? Numbered(column) : null;

    private TableHeader Numbered(int timeColumn)
    {
        var names = Enumerable.Range(1, grid.Width).Select(number => $"column {number}").ToArray();
        return new TableHeader([new TextRow(grid.RowNumber, names, grid.Width)], timeColumn);
    }

    // "T" over °C is no time, and a date is one only with its time of day.
    private static bool Fits(ColumnLabel label, TimeReading time) =>
        ColumnRoles.IsDate(label)
            ? time.Day.IsKnown
            : time.Form != TimeForm.Number || label.Unit.Length == 0 || TimeUnit.Of(label.Unit) is not null;

    private static int KnownChannels(TableHeader header) =>
        header.Columns.Count(column => Synonyms.ChannelOf(column.Label) is not null);

    private List<TextRow> RowsFrom(int top, int timeColumn)
    {
        var rows = recent.Skip(top).Select(entry => entry.Row).ToList();

        // A row of units can show which column is time, whatever the row above calls it.
        if (top > 0 && timeMap is null && timeColumn == grid.FirstColumn && recent[top - 1].Row is var nameRow

            // Tymewear's second table has one unit more than it has names.
            && (nameRow.Width == rows[0].Width || timeColumn > 0)
            && TextRow.IsWord(nameRow[timeColumn]) && !nameRow.IsMostlyNumbers(0)
            && ColumnRoles.UnitAsName(rows[0].Labels[timeColumn]) is not null
            && rows[0].Cells.Count(Units.IsKnown) > 1)
        {
            return [nameRow, .. rows];
        }

        // The time's name may stand in the row of units, under the other names.
        var others = rows[0] with { Cells = [.. rows[0].Cells.Where((_, column) => column != timeColumn)] };
        if (top > 0 && timeColumn >= 0 && recent[top - 1].Row is var above && above[timeColumn].Length == 0
            && TableHeader.IsUnitRow(others, 0) && above.Labels.Any(label => Synonyms.ChannelOf(label) is not null))
        {
            var width = Math.Max(above.Cells.Length, timeColumn + 1);
            var names = Enumerable.Range(0, width).Select(column => (column == timeColumn ? rows[0] : above)[column]);
            var below = rows[0].Cells.Select((cell, column) => column == timeColumn ? "" : cell);
            return
            [
                new(above.Number, [.. names], above.Width),
                new(rows[0].Number, [.. below], rows[0].Width),
                .. rows[1..],
            ];
        }

        return rows;
    }

    private IEnumerable<(int Column, int Rank)> TimeColumns(TextRow row)
    {
        const int MaxCandidates = 8;
        const int LastResort = 9;
        return row.Labels
            .Select((label, column) => (Column: column, Rank: RankOf(label, column)))
            .Where(candidate => candidate.Rank >= 0)
            .Take(MaxCandidates);

        int RankOf(ColumnLabel label, int column) =>
            timeMap is not null ? (timeMap.Selects(label, column + 1) && IsNameRow() ? 0 : -1)
            : row[column].EndsWith(':') && !row[column + 1].EndsWith(':') ? -1
            : ColumnRoles.TimeRank(label) ?? (MayBeTime(label, column) ? LastResort : -1);

        bool MayBeTime(ColumnLabel label, int column) =>
            (column == 0 ? ColumnRoles.HasTimeUnit(label) : TimeUnit.Of(label.Unit) == TimeUnit.Hundredths)
            || (grid.IsNarrowed && ColumnRoles.MentionsTime(label) && (column > 0 || label.Unit is not ""));

        bool IsNameRow() =>
            timeMap.Number is null || (row.Cells.Count(TextRow.IsWord) > 1 && !TableHeader.IsUnitRow(row, 0));
    }
}
