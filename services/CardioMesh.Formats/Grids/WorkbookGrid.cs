using System.Text;
using CardioMesh.Core;
using ExcelDataReader;

namespace CardioMesh.Formats.Grids;

/// <summary>The sheets of an Excel workbook, old or new.</summary>
internal sealed class WorkbookGrid(IExcelDataReader reader, string kind, Limits limits) : Grid
{
    private const int MaxRows = 1 << 20;

    private bool isStarted;
    private double cells;

    static WorkbookGrid() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public override string Layout => $"{kind} workbook, sheet '{Unreadable.Excerpt(SheetName)}'";

    public override string SheetName => reader.Name ?? "";

    /// <summary>A zip archive, a compound document, or the bare record stream of Excel 2 to 5.</summary>
    public static bool Recognises(ReadOnlySpan<byte> head) =>
        Archive.Recognises(head)
        || head is [0xD0, 0xCF, 0x11, 0xE0, ..] or [0x09, 0 or 2 or 4 or 8, 4 or 6 or 8 or 16, 0, _, < 9, ..];

    public static T Read<T>(InputFile file, Limits limits, Func<Grid, T> read)
    {
        var isZip = Archive.Recognises(file.Head);
        if (isZip && !Archive.Read(file, limits, Archive.IsWorkbook))
        {
            throw Unreadable.Unsupported(
                "The file is a zip archive, but not an Excel workbook or a device's record. Unpack it first.");
        }

        using var reader = Guarded(
            () => ExcelReaderFactory.CreateReader(file.Rewind(), new ExcelReaderConfiguration { LeaveOpen = true }));
        return read(new WorkbookGrid(reader, isZip ? "xlsx" : "xls", limits));
    }

    /// <summary>As the workbook types it, with nothing guessed.</summary>
    public object? ValueAt(int column) => reader.GetValue(column);

    public override bool NextSheet()
    {
        var exists = isStarted ? Guarded(reader.NextResult) : reader.ResultsCount > 0;
        isStarted = true;
        if (!exists)
        {
            return false;
        }

        (RowNumber, Width) = (0, reader.FieldCount);
        if (reader.RowCount > MaxRows || Width > MaxWidth)
        {
            throw Unreadable.Damaged("workbook", "a sheet is larger than Excel allows");
        }

        // One far-off cell makes a tiny file span billions, and every one of them would be visited.
        cells += (double)reader.RowCount * Width;
        Unreadable.CheckSize("The cells that the workbook spans take", cells * sizeof(double), limits);
        return true;
    }

    public override bool NextRow()
    {
        RowNumber++;
        return Guarded(reader.Read);
    }

    protected override Cell CellAt(int column) => Cell.Of(reader.GetValue(column));

    // The library reports a damaged file through many kinds of exception.
    private static T Guarded<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (ExcelDataReader.Exceptions.InvalidPasswordException)
        {
            throw Unreadable.Unsupported("The workbook is protected by a password. Save a copy without one.");
        }
        catch (Exception failure) when (failure is not (RefusalException or OutOfMemoryException))
        {
            throw Unreadable.Damaged("workbook", Unreadable.Excerpt(failure.Message, 80).TrimEnd('.'));
        }
    }
}
