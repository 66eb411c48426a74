namespace CardioMesh.Formats.Grids;

/// <summary>Rows of cells, read once from top to bottom, whatever the file that holds them.</summary>
internal abstract class Grid
{
    /// <summary>Excel's own limit. Wider rows are not a table.</summary>
    public const int MaxWidth = 16_384;

    /// <summary>How the current sheet is stored, for a person.</summary>
    public abstract string Layout { get; }

    /// <summary>The character between cells. Null where cells cannot slip into a neighbour's column.</summary>
    public virtual char? Separator => null;

    /// <summary>Whether the file stops in the middle of its last line.</summary>
    public virtual bool EndsAbruptly => false;

    /// <summary>The current sheet's name. Null for text.</summary>
    public virtual string? SheetName => null;

    /// <summary>Whether only one of several tables on the sheet is in view.</summary>
    public virtual bool IsNarrowed => false;

    /// <summary>The first column that is in view.</summary>
    public virtual int FirstColumn => 0;

    /// <summary>The current row's number, as an editor or a spreadsheet shows it.</summary>
    public int RowNumber { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Width { get; protected set; }

    /// <summary>A cell of the current row. Those outside it are empty.</summary>
    public Cell this[int column] => (uint)column < (uint)Width ? CellAt(column) : default;

    /// <summary>A cell of delimited text as it stands, which is quicker to get. Otherwise empty.</summary>
    public virtual ReadOnlySpan<char> RawText(int column) => [];

    /// <summary>Moves to the next sheet, or at first to the first.</summary>
    public abstract bool NextSheet();

    public abstract bool NextRow();

    /// <summary>A copy of the current row as text, without the empty cells at its end.</summary>
    public string[] CopyRow()
    {
        var width = Width;
        while (width > 0 && CellAt(width - 1).IsEmpty)
        {
            width--;
        }

        var cells = new string[width];
        for (var column = 0; column < width; column++)
        {
            cells[column] = Spelling.Truncate(CellAt(column).ToString(), 256);
        }

        return cells;
    }

    protected abstract Cell CellAt(int column);
}
