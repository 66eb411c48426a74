using CardioMesh.Core;

namespace CardioMesh.Formats.Grids;

/// <summary>Opens any file of rows and cells as a grid.</summary>
internal static class GridFile
{
    /// <param name="read">
    /// May be called again with a new grid, where the first reading of the text proves wrong.
    /// </param>
    public static T Read<T>(InputFile file, TextFile text, Limits limits, Func<Grid, T> read)
    {
        if (WorkbookGrid.Recognises(file.Head))
        {
            return WorkbookGrid.Read(file, limits, read);
        }

        if (XmlSpreadsheetGrid.Recognises(text))
        {
            return XmlInput.Read(text, xml => read(new XmlSpreadsheetGrid(xml)));
        }

        if (OtherKind(file.Head, text) is { } message)
        {
            throw Unreadable.Unsupported(message);
        }

        var separator = Separators.Detect(text.Head);
        return separator == ' ' ? SpacedGrid.Read(text, read) : DelimitedGrid.Read(text, separator, read);
    }

    private static string? OtherKind(ReadOnlySpan<byte> head, TextFile text)
    {
        const string Export = "Export it as CSV or as a workbook.";
        return head switch
        {
            [0x1F, 0x8B, ..] => "The file is compressed with gzip. Unpack it first.",
            _ when head.StartsWith("%PDF"u8) => $"The file is a PDF report. {Export}",
            _ when head.StartsWith("MATLAB"u8) => $"The file is in MATLAB's format. {Export}",
            _ when text.IsBinary => $"The file is empty or binary, in no format that CardioMesh reads. {Export}",
            _ when XmlInput.HasEntities(text) => XmlInput.EntitiesMessage,
            _ when XmlInput.IsMarkup(text) => $"The file is XML or HTML, but neither a spreadsheet nor TCX. {Export}",
            _ when text.Head.AsSpan().TrimStart("[ \r\n\t") is ['{', ..] => $"The file is JSON or RTF. {Export}",
            _ => null,
        };
    }
}
