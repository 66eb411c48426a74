using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>The text above, beside and below a file's tables.</summary>
internal sealed partial class Surroundings
{
    private const int MaxRows = 500;

    private readonly List<TextRow> rows = [];

    public IReadOnlyList<TextRow> Rows => rows;

    /// <summary>The rows per second that the text states, as ActiGraph's does.</summary>
    public double? Rate { get; private set; }

    /// <summary>The time of day at which the text says that the rows start, in seconds.</summary>
    public double? StartClock { get; private set; }

    public void Add(TextRow row)
    {
        if (rows.Count >= MaxRows)
        {
            return;
        }

        rows.Add(row);
        var line = string.Join(' ', row.Cells.Take(16));
        if (StatedRate().Match(line) is { Success: true } rate && NumberText.TryParse(rate.Groups["hertz"].ValueSpan, out var hertz, out _) && hertz > 0)
        {
            Rate = hertz;
        }
        else if (StatedTime().Match(line) is { Success: true } stated && TimeText.TryParse(Cell.OfText(stated.Groups["time"].ValueSpan), out var time))
        {
            (Rate, StartClock) = !stated.Groups["epoch"].Success ? (Rate, time.Value) : (time.Value > 0 ? 1 / time.Value : Rate, StartClock);
        }
    }

    /// <summary>Keeps what a data row says about the subject: a block to its left, and columns such as mass.</summary>
    public void AddBeside(Table table, Grid grid)
    {
        if (table.Header.Left > 0)
        {
            Add(new TextRow(grid.RowNumber, [.. grid.CopyRow().Take(table.Header.Left)], table.Header.Left));
        }

        foreach (var (index, label) in table.Header.Columns.Where(column => table.Rows == 1 && SubjectBlock.IsAttribute(column.Label)))
        {
            rows.Add(new TextRow(0, [label.Text, FormulaGuard.Remove(grid[index].ToString())], 2));
        }
    }

    /// <summary>The rows, without the names of the data's own columns.</summary>
    public List<TextRow> RowsAround(TableHeader header) =>
        rows.ConvertAll(row => ReferenceEquals(row, header.Row) ? new TextRow(row.Number, row.Cells[..header.Left], header.Left) : row);

    /// <summary>The row to show a user whose table was not understood. It must not be the one with the subject's name.</summary>
    public TextRow? LikeliestHeader() =>
        rows.Where((row, index) => row.Cells.Any(TextRow.IsWord) && !row.IsMostlyNumbers(0)
                && (KnownColumns(row) > 0 || (!TableHeader.IsUnitRow(row, 0) && StandsAboveNumbers(index))))
            .MaxBy(row => (KnownColumns(row), row.Cells.Count(TextRow.IsWord), row.Number));

    private static int KnownColumns(TextRow row) =>
        row.Labels.Count(label => Synonyms.ChannelOf(label) is not null || ColumnRoles.TimeRank(label) == 0);

    private bool StandsAboveNumbers(int index) =>
        rows.Skip(index + 1).Take(3).FirstOrDefault(row => !TableHeader.IsUnitRow(row, 0)) is { } below
        && below.IsMostlyNumbers(0) && below.Width == rows[index].Width;

    [GeneratedRegex(@"(ActiGraph.* at|sampl(e|ing)[ _]?(rate|frequency))\W{1,4}(?<hertz>[0-9]+([.,][0-9]+)?) ?Hz", RegexOptions.IgnoreCase)]
    private static partial Regex StatedRate();

    [GeneratedRegex(@"^((?<epoch>Epoch Period \(hh:mm:ss\))|Start Time) (?<time>[0-9]{1,2}:[0-9]{2}:[0-9]{2})", RegexOptions.IgnoreCase)]
    private static partial Regex StatedTime();
}
