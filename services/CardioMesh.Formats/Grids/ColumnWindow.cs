namespace CardioMesh.Formats.Grids;

/// <summary>Shows one of several tables that stand side by side on a sheet. Columns keep their numbers.</summary>
/// <param name="end">One past its last column.</param>
internal sealed class ColumnWindow(Grid whole, string? sheet, int first, int end) : Grid
{
    private bool isNarrowed;

    public override string Layout => whole.Layout;

    public override char? Separator => whole.Separator;

    public override bool EndsAbruptly => whole.EndsAbruptly;

    public override string? SheetName => whole.SheetName;

    public override bool IsNarrowed => isNarrowed;

    public override int FirstColumn => isNarrowed ? first : 0;

    public override ReadOnlySpan<char> RawText(int column) =>
        column >= FirstColumn && column < Width ? whole.RawText(column) : [];

    public override bool NextSheet()
    {
        var exists = whole.NextSheet();
        isNarrowed = exists && whole.SheetName == sheet;
        return exists;
    }

    public override bool NextRow()
    {
        var exists = whole.NextRow();
        (RowNumber, Width) = (whole.RowNumber, isNarrowed ? Math.Min(whole.Width, end) : whole.Width);
        return exists;
    }

    protected override Cell CellAt(int column) => column >= FirstColumn ? whole[column] : default;
}
