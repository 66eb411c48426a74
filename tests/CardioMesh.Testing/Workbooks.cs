using System.Security;
using System.Text;

namespace CardioMesh.Testing;

/// <summary>Writes minimal workbooks. A cell is text, a number, a <see cref="TimeSpan"/>, a date or null.</summary>
public static class Workbooks
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Xlsx(params object?[][][] sheets) => XlsxOf([.. sheets.Select(SheetData)]);

    /// <param name="sheets">The rows of each sheet, as XML.</param>
    public static byte[] XlsxOf(params string[] sheets)
    {
        var numbers = Enumerable.Range(1, sheets.Length).ToList();
        var list = string.Concat(numbers.Select(n => $"<sheet name='Sheet{n}' sheetId='{n}' r:id='rId{n}'/>"));
        var links = string.Concat(numbers.Select(
            n => $"<Relationship Id='rId{n}' Type='{Relations}/worksheet' Target='worksheets/sheet{n}.xml'/>"));
        const string Formats =
            "<xf numFmtId='0'/><xf numFmtId='21' applyNumberFormat='1'/><xf numFmtId='22' applyNumberFormat='1'/>";
        return Zip(
        [
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>{list}</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels",
                $"<Relationships xmlns='{Package}'>{links}</Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs>{Formats}</cellXfs></styleSheet>"),
            .. numbers.Select(n => (
                $"xl/worksheets/sheet{n}.xml",
                $"<worksheet xmlns='{Main}'><sheetData>{sheets[n - 1]}</sheetData></worksheet>")),
        ]);
    }

    public static byte[] Zip(params (string Name, string Text)[] entries) =>
        DeviceFiles.Zip([.. entries.Select(entry => (entry.Name, Encoding.UTF8.GetBytes(entry.Text)))]);

    /// <summary>The binary format of Excel 2 (BIFF2), which some carts still write: one record for each cell.</summary>
    public static byte[] Xls(object[][] rows)
    {
        List<byte> bytes = [.. Record(0x09, [2, 0, 0x10, 0])];
        foreach (var (row, cells) in rows.Index())
        {
            foreach (var (column, cell) in cells.Index())
            {
                byte[] place = [(byte)row, 0, (byte)column, 0, 0, 0, 0];
                bytes.AddRange(cell is string text
                    ? Record(0x04, [.. place, (byte)text.Length, .. Encoding.Latin1.GetBytes(text)])
                    : Record(0x03, [.. place, .. BitConverter.GetBytes(Convert.ToDouble(cell, null))]));
            }
        }

        return [.. bytes, .. Record(0x0A, [])];

        static byte[] Record(byte type, byte[] data) => [type, 0, (byte)data.Length, 0, .. data];
    }

    private static string SheetData(object?[][] rows) =>
        string.Concat(rows.Select((cells, row) => $"<row r='{row + 1}'>{CellsOf(cells, row + 1)}</row>"));

    private static string CellsOf(object?[] cells, int row) =>
        string.Concat(cells.Select((cell, column) => CellOf(cell, $"{(char)('A' + column)}{row}")));

    private static string CellOf(object? cell, string place) => cell switch
    {
        null => "",
        string error when error.StartsWith('#') => $"<c r='{place}' t='e'><v>{error}</v></c>",
        string text => $"<c r='{place}' t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        TimeSpan time => $"<c r='{place}' s='1'><v>{time.TotalDays}</v></c>",
        DateTime date => $"<c r='{place}' s='2'><v>{date.ToOADate()}</v></c>",
        _ => $"<c r='{place}'><v>{cell}</v></c>",
    };
}
