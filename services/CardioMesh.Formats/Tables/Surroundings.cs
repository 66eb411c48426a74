using System.Text.RegularExpressions;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>The text above, beside and below a file's tables.</summary>
internal sealed partial class Surroundings
{
    private const int MaxRows = 500;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase;

    private readonly List<TextRow> rows = [];
    private bool hasExportRate;

    public IReadOnlyList<TextRow> Rows => rows;

    /// <summary>The rows per second that the text states, as ActiGraph's does.</summary>
    public double? Rate { get; private set; }

    /// <summary>The time of day at which the text says that the rows start, in seconds.</summary>
    public double? StartClock { get; private set; }

    public void Add(TextRow row)
    {
        if (rows.Count < MaxRows)
        {
            rows.Add(row);
            var line = string.Join(' ', row.Cells.Take(16));
            var stated = ValueIn(line, StatedRate()) ?? 1 / ValueIn(line, StatedEpoch());

            // A device may have sampled faster than its export did.
            var isOfExport = stated is not null && line.Contains("export", StringComparison.OrdinalIgnoreCase);
            Rate = hasExportRate && !isOfExport ? Rate : stated ?? Rate;
            hasExportRate |= isOfExport;
            StartClock = ValueIn(line, StatedStart()) ?? StartClock;
        }
    }

    /// <summary>Keeps what a data row says about the subject: a block to its left, and columns such as mass.</summary>
    public void AddBeside(Table table, Grid grid)
    {
        if (table.Header.Left > 0)
        {
            Add(TextRow.Of(grid).LeftOf(table.Header.Left));
        }

        foreach (var (index, label) in table.Rows == 1 ? table.Header.Columns : [])
        {
            if (SubjectWords.IsAttribute(label))
            {
                rows.Add(new TextRow(0, [label.Text, FormulaGuard.Remove(grid[index].ToString())], 2));
            }
        }
    }

    /// <summary>The rows, without the names of the data's own columns.</summary>
    public List<TextRow> RowsAround(TableHeader header) =>
        rows.ConvertAll(row => ReferenceEquals(row, header.Row) ? row.LeftOf(header.Left) : row);

    /// <summary>
    /// The row to show a user whose table was not understood. It must not be one with a person's name.
    /// </summary>
    public TextRow? LikeliestHeader() =>
        rows.Where((row, index) => row.Cells.Any(TextRow.IsWord) && !row.IsMostlyNumbers(0)
                && (KnownColumns(row) > 0 || (!TableHeader.IsUnitRow(row, 0) && StandsAboveNumbers(index))))
            .MaxBy(row => (KnownColumns(row), row.Cells.Count(TextRow.IsWord), row.Number));

    private static int KnownColumns(TextRow row) =>
        row.Labels.Count(label => Synonyms.ChannelOf(label) is not null || ColumnRoles.TimeRank(label) == 0);

    private static double? ValueIn(string line, Regex pattern) =>
        TimeText.TryParse(Cell.OfText(pattern.Match(line).Groups["value"].ValueSpan), out var stated)
        && stated.Value > 0
            ? stated.Value
            : null;

    [GeneratedRegex(@"(ActiGraph.* at|sampl(e|ing)[ _]?(rate|frequency))\W{1,4}(?<value>[0-9.,]+) ?Hz", AnyCase)]
    private static partial Regex StatedRate();

    [GeneratedRegex(@"^Epoch Period \(hh:mm:ss\) (?<value>[0-9]{2}:[0-9]{2}:[0-9]{2})", AnyCase)]
    private static partial Regex StatedEpoch();

    [GeneratedRegex("^Start Time (?<value>[0-9]{1,2}:[0-9]{2}:[0-9]{2})", AnyCase)]
    private static partial Regex StatedStart();

    private bool StandsAboveNumbers(int index) =>
        rows.Skip(index + 1).Take(3).FirstOrDefault(row => !TableHeader.IsUnitRow(row, 0)) is { } below
        && below.IsMostlyNumbers(0) && below.Width == rows[index].Width;
}
