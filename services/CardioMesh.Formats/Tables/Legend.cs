using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>A list above a table that names its columns, where the header has only their numbers.</summary>
internal sealed class Legend
{
    private const int MaxRow = 600;

    private readonly List<string> names = [];

    /// <summary>Call for each row. Null unless it is the row of numbers that the rows so far have named.</summary>
    /// <param name="rate">The samples in a second.</param>
    public TextRow? HeaderAt(Grid grid, double? rate)
    {
        if (grid.RowNumber > MaxRow || !int.TryParse(grid[0].ToString(), out var number)
            || (number != 1 && number != names.Count + 1))
        {
            return null;
        }

        var cells = grid.CopyRow();
        if (names.Count > 1 && cells.SequenceEqual(names.Select((_, index) => $"{index + 1}")))
        {
            var hasTime = names.Exists(name => ColumnRoles.TimeRank(ColumnLabel.Parse(name)) == 0);
            var header = names.Select(
                name => Spelling.Key(name) is "samplenumber" && rate > 0 && !hasTime ? $"Time (s/{rate})" : name);
            return new(grid.RowNumber, [.. header], grid.Width);
        }

        if (number == 1)
        {
            names.Clear();
        }

        names.AddRange(cells is [_, var name, ..] && TextRow.IsWord(name) ? [Bare(name)] : []);
        return null;
    }

    // Brackets hold a whole name, as in "(Event)", or the measurement's name after it.
    private static string Bare(string name) =>
        name is ['(', .. var inner, ')'] ? inner
        : ColumnLabel.Parse(name) is var label && Units.IsKnown(label.Unit) ? name
        : label.Name;
}
