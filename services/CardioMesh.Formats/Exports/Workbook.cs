using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.Formats.Grids;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace CardioMesh.Formats.Exports;

/// <param name="Name">At most 31 characters, and never a user's text.</param>
/// <param name="Rows">The first holds the headers. A cell is a number, a boolean, text or null.</param>
public sealed record Sheet(string Name, IReadOnlyList<object?[]> Rows);

/// <summary>Excel workbooks of tables. Text is written as text, so none of it ever runs as a formula.</summary>
public static partial class Workbook
{
    private const int MaxRows = 1 << 20, MaxColumns = 1 << 14, MaxTextLength = 32_000;

    /// <exception cref="RefusalException">A sheet is larger than Excel allows.</exception>
    public static async Task WriteAsync(Stream stream, params IEnumerable<Sheet> sheets)
    {
        await using var book = await Spreadsheet.CreateNewAsync(stream);
        var bold = book.AddStyle(new Style { Font = { Bold = true } });
        foreach (var (name, rows) in sheets)
        {
            if (rows.Count > MaxRows || rows[0].Length > MaxColumns)
            {
                throw RefusalException.BadData("TOO_LARGE", $"'{name}' is larger than Excel allows. Ask for CSV.");
            }

            await book.StartWorksheetAsync(name, LayoutOf(rows));
            await book.AddHeaderRowAsync(Array.ConvertAll(rows[0], header => Escaped($"{header}")), bold);
            foreach (var row in rows.Skip(1))
            {
                await book.AddRowAsync(Array.ConvertAll(row, CellOf));
            }
        }

        await book.FinishAsync();
    }

    /// <summary>Numbers come back as doubles, and empty text as null.</summary>
    /// <exception cref="RefusalException">It is not a workbook, or is past a limit.</exception>
    public static List<Sheet> Read(string path, Limits limits)
    {
        using var file = InputFile.Open(path, limits);
        return WorkbookGrid.Read(file, limits, grid =>
        {
            var sheets = new List<Sheet>();
            while (grid.NextSheet())
            {
                var rows = new List<object?[]>();
                while (grid.NextRow())
                {
                    rows.Add([.. Enumerable.Range(0, grid.Width).Select(((WorkbookGrid)grid).ValueAt)]);
                }

                sheets.Add(new(grid.SheetName ?? "", rows));
            }

            return sheets;
        });
    }

    private static WorksheetOptions LayoutOf(IReadOnlyList<object?[]> rows)
    {
        var layout = new WorksheetOptions { FrozenRows = 1 };
        for (var column = 0; column < rows[0].Length; column++)
        {
            var longest = rows.Take(100).Max(row => (row.ElementAtOrDefault(column) as string)?.Length ?? 0);
            layout.Column(column + 1).Width = Math.Clamp(longest + 2, 10, 50);
        }

        return layout;
    }

    private static DataCell CellOf(object? value) => value switch
    {
        null or "" => default,
        double number => double.IsFinite(number) ? new(number) : default(DataCell),
        int or long or float => CellOf(Convert.ToDouble(value, null)),
        bool flag => new(flag),
        _ => new(Escaped($"{value}")),
    };

    /// <summary>Excel reads <c>_x0041_</c> as the letter A, and that is also how it takes what XML forbids.</summary>
    private static string Escaped(string text) =>
        Unwritable().Replace(text[..Math.Min(text.Length, MaxTextLength)], found => $"_x{(int)found.Value[0]:X4}_");

    [GeneratedRegex(@"_(?=x[0-9A-Fa-f]{4}_)|[\x00-\x08\x0B-\x1F\uFFFE\uFFFF]")]
    private static partial Regex Unwritable();
}
