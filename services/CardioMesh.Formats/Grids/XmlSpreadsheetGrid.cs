using System.Globalization;

namespace CardioMesh.Formats.Grids;

/// <summary>The sheets of an XML Spreadsheet 2003, which Cortex's software writes.</summary>
internal sealed class XmlSpreadsheetGrid(XmlInput xml) : Grid
{
    private const int WholeFile = -1;

    // A far-off cell would otherwise cost a row's width of work for a few bytes of file.
    private const int MaxColumns = 1024;

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    private readonly object?[] cells = new object?[MaxColumns];
    private string sheetName = "";
    private int sheetDepth;

    public override string Layout => $"XML Spreadsheet 2003, sheet '{Unreadable.Excerpt(sheetName)}'";

    public override string SheetName => sheetName;

    public static bool Recognises(TextFile text) =>
        XmlInput.IsMarkup(text) && text.Head.Contains("urn:schemas-microsoft-com:office:spreadsheet");

    public override bool NextSheet()
    {
        var exists = MoveTo("Worksheet", WholeFile);
        (sheetName, sheetDepth, RowNumber) = (xml.Attribute("Name") ?? "", xml.Depth, 0);
        return exists;
    }

    public override bool NextRow()
    {
        if (!MoveTo("Row", sheetDepth))
        {
            return false;
        }

        Array.Clear(cells, 0, Width);
        (RowNumber, Width) = (Number("Index") ?? RowNumber + 1, 0);
        var (depth, column, next) = (xml.Depth, 0, 0);
        while (xml.NextInside(depth))
        {
            if (xml.Name == "Cell")
            {
                column = Math.Max(next, Number("Index") - 1 ?? next);
                next = Math.Min(column + 1 + (Number("MergeAcross") ?? 0), MaxColumns);
            }
            else if (xml.Name == "Data" && xml.Depth == depth + 2)
            {
                // A comment's Data lies one deeper.
                Width = column < MaxColumns
                    ? column + 1
                    : throw Unreadable.Unsupported($"Row {RowNumber} has over {MaxColumns:N0} columns. Export fewer.");
                cells[column] = ValueOf(xml.Attribute("Type"), xml.ReadText());
            }
        }

        return true;
    }

    protected override Cell CellAt(int column) => Cell.Of(cells[column]);

    private static object ValueOf(string? type, string text) => type switch
    {
        "Number" when double.TryParse(text, NumberStyles.Float, Invariant, out var number) => number,
        "DateTime" when DateTime.TryParse(text, Invariant, DateTimeStyles.AdjustToUniversal, out var time) => time,
        _ => text,
    };

    private int? Number(string attribute) => xml.Attribute(attribute) switch
    {
        null => null,
        var text when int.TryParse(text, out var number) && number is >= 0 and <= 1 << 20 => number,
        _ => throw Unreadable.Damaged("XML file", $"line {xml.LineNumber} has an impossible {attribute}"),
    };

    private bool MoveTo(string element, int within)
    {
        while (xml.NextInside(within))
        {
            if (xml.Name == element)
            {
                return true;
            }
        }

        return false;
    }
}
