using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>A row that is not data, kept because it may be a header or describe the subject.</summary>
/// <param name="Width">Its number of cells, counting empty ones at its end.</param>
internal sealed record TextRow(int Number, string[] Cells, int Width)
{
    public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

    /// <summary>Each cell read as a header.</summary>
    public ColumnLabel[] Labels => field ??= Array.ConvertAll(Cells, cell => ColumnLabel.Parse(cell));

    public static TextRow Of(Grid grid) => new(grid.RowNumber, grid.CopyRow(), grid.Width);

    public TextRow LeftOf(int column) => new(Number, [.. Cells.Take(column)], column);

    public bool IsMostlyNumbers(int left)
    {
        var numbers = Cells.Skip(left).Count(cell => NumberText.TryParse(cell, out _, out _));
        return numbers > 0 && 2 * numbers >= Cells.Skip(left).Count(IsWord);
    }

    public static bool IsWord(string cell) =>
        cell.Any(letter => char.IsLetter(letter) || letter is '%' or '°')
        && !TimeText.TryParse(Cell.OfText(cell), out _);
}
