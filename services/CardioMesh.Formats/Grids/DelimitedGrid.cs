using nietras.SeparatedValues;

namespace CardioMesh.Formats.Grids;

/// <summary>Text whose cells are parted by commas, semicolons, tabs or bars. Reading a row allocates nothing.</summary>
internal sealed class DelimitedGrid : Grid, IDisposable
{
    private readonly TextFile text;
    private readonly char separator;
    private readonly SepReader reader;
    private bool isStarted;
    private int nextLine = 1;

    private DelimitedGrid(TextFile text, char separator, bool hasLoneQuotes)
    {
        this.text = text;
        this.separator = separator;
        EndsAbruptly = !text.EndsWithLineBreak();
        reader = Sep.New(separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true })
            .From(hasLoneQuotes ? new LoneQuoteFilter(text.OpenReader(), separator) : text.OpenReader());
    }

    public override string Layout => $"{text.EncodingName} text, separated by {Separators.NameOf(separator)}";

    public override char? Separator => separator;

    public override bool EndsAbruptly { get; }

    public static T Read<T>(TextFile text, char separator, Func<Grid, T> read)
    {
        // The filter is slow and cannot keep a cell of several lines, so it is only used on a second try.
        foreach (var hasLoneQuotes in (bool[])[false, true])
        {
            try
            {
                using var grid = new DelimitedGrid(text, separator, hasLoneQuotes);
                return read(grid);
            }
            catch (NotSupportedException)
            {
                // Sep's word, and NextRow's, for a row that does not end.
            }
        }

        throw Unreadable.Unsupported("The file has a line far too long for a table. Export it with one sample a row.");
    }

    public override ReadOnlySpan<char> RawText(int column) =>
        (uint)column < (uint)Width ? reader.Current[column].Span : [];

    public override bool NextSheet() => !isStarted && (isStarted = true);

    public override bool NextRow()
    {
        if (!reader.MoveNext())
        {
            return false;
        }

        // Sep's own LineNumberFrom is one too high for the first row.
        var row = reader.Current;
        (RowNumber, nextLine, Width) = (nextLine, row.LineNumberToExcl, row.ColCount);
        if (Width > MaxWidth || (nextLine - RowNumber > 1 && HasLoneQuote(row)))
        {
            throw new NotSupportedException();
        }

        return true;
    }

    public void Dispose() => reader.Dispose();

    protected override Cell CellAt(int column) => Unwrap(RawText(column).Trim());

    private static Cell Unwrap(ReadOnlySpan<char> raw) => raw switch
    {
        ['"', .. var quoted, '"'] =>
            Cell.OfText(quoted.Contains('"') ? quoted.ToString().Replace("\"\"", "\"") : quoted),

        // Written to keep Excel from reformatting the cell.
        ['=', '"', .. var literal, '"'] => Cell.OfText(literal),

        // A second byte-order mark, the end-of-file mark of DOS, padding.
        _ => Cell.OfText(raw.Trim("\ufeff\u001a\0")),
    };

    private bool HasLoneQuote(SepReader.Row row)
    {
        for (var column = 0; column < row.ColCount; column++)
        {
            var cell = row[column].Span.Trim(' ');
            var isQuoted = cell is ['"', not ('\r' or '\n'), .., '"'] && cell[1] != separator;
            if (!isQuoted && cell.ContainsAny('\r', '\n'))
            {
                return true;
            }
        }

        return false;
    }
}
