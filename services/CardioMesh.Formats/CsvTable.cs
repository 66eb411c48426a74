using System.Buffers;
using System.Globalization;

namespace CardioMesh.Formats;

/// <summary>
/// Writes CSV rows whose numbers read back exactly and whose text a spreadsheet never runs as a formula.
/// </summary>
public sealed class CsvTable(TextWriter writer)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\"\t\r\n");

    private bool rowIsOpen;

    /// <summary>Writes a whole row of numbers, booleans and text. Null, NaN and infinities give empty cells.</summary>
    public void Row(params IEnumerable<object?> cells)
    {
        foreach (var cell in cells)
        {
            switch (cell)
            {
                case double or float or int or long or uint or ulong or decimal:
                    Number(Convert.ToDouble(cell, CultureInfo.InvariantCulture));
                    break;
                case bool flag:
                    Text(flag ? "true" : "false");
                    break;
                default:
                    Text(Convert.ToString(cell, CultureInfo.InvariantCulture) ?? "");
                    break;
            }
        }

        EndRow();
    }

    public void Number(double? value)
    {
        StartCell();
        if (value is { } number && double.IsFinite(number))
        {
            Span<char> digits = stackalloc char[32];
            number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
            writer.Write(digits[..length]);
        }
    }

    public void Text(string text)
    {
        StartCell();
        var safe = FormulaGuard.Add(text);
        writer.Write(safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe);
    }

    public void EndRow()
    {
        writer.Write('\n');
        rowIsOpen = false;
    }

    private void StartCell()
    {
        if (rowIsOpen)
        {
            writer.Write(',');
        }

        rowIsOpen = true;
    }
}
