namespace CardioMesh.Formats.Tables;

/// <summary>
/// Names the maker of an export, for the user's information. How a table is read never depends on it.
/// </summary>
internal static class Vendors
{
    // Each has a word that its exports print, and sets of columns that only it has together.
    private static readonly (string Format, string Word, string[] Columns)[] Marks =
    [
        ("cosmed", "cosmed", ["t vt vevo2 feo2 feco2"]),
        ("cortex", "metalyzer", ["t feeto2 feetco2", "t phase marker rer"]),
        ("cortex", "metamax", []),
        ("parvo", "basevaluesforsampling", []),
        ("vyntus", "vyntus", ["vtex bf"]),
        ("breeze", "breezesuite", ["time extime vt rr br"]),
        ("beatscope", "beatscope", []),
        ("actigraph", "actigraph", ["axis1 axis2 axis3"]),
    ];

    public static string Identify(TableHeader header, IEnumerable<TextRow> surroundings)
    {
        var columns = header.Columns.Select(column => column.Label.Key).Append(header.TimeLabel.Key).ToHashSet();
        var text = string.Join(' ', surroundings.SelectMany(row => row.Cells).Select(Spelling.Key));
        return header is { IsPlain: true, Row.Number: 1 } ? "plain-table"
            : Array.Find(Marks, mark => text.Contains(mark.Word)).Format
            ?? Array.Find(Marks, mark => mark.Columns.Any(set => columns.IsSupersetOf(set.Split(' ')))).Format
            ?? "table";
    }
}
