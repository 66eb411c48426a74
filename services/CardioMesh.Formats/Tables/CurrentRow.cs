using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>What a grid's current row holds in a table's columns. Asked only of rows that are in doubt.</summary>
internal sealed class CurrentRow(Grid grid, ValueColumn[] columns)
{
    public bool HasNumbers => Numbers().Any();

    public bool HasOnlyZeros => Numbers().All(number => number == 0);

    public string Text =>
        string.Join(' ', columns.Select(TextIn).Where(text => !Placeholders.Contains(text)));

    /// <summary>Whether it has at least half as many numbers as an earlier row of the table.</summary>
    public bool Resembles(int row) =>
        2 * Numbers().Count() >= columns.Count(column => !double.IsNaN(column.Numbers.Values[Math.Max(row, 0)]));

    private IEnumerable<double> Numbers() => columns.Select(NumberIn).OfType<double>();

    private string TextIn(ValueColumn column) => grid[column.Index].ToString();

    private double? NumberIn(ValueColumn column)
    {
        var cell = grid[column.Index];
        return cell.Kind == CellKind.Number ? cell.Number
            : NumberText.TryParse(cell.Text, out var number, out _) ? number
            : null;
    }
}
