using System.Text;

namespace CardioMesh.Formats.Grids;

/// <summary>
/// Turns each quote that does not enclose a cell on its own line into an inch mark. Left as it is, the one in 5'10"
/// would swallow the rows after it.
/// </summary>
internal sealed class LoneQuoteFilter(TextReader text, char separator) : TextReader
{
    private const int MaxLineLength = 1 << 20;

    private readonly StringBuilder letters = new();
    private ReadOnlyMemory<char> pending;

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        var filled = 0;
        while (filled < buffer.Length && (!pending.IsEmpty || !(pending = NextLine()).IsEmpty))
        {
            var count = Math.Min(pending.Length, buffer.Length - filled);
            pending.Span[..count].CopyTo(buffer[filled..]);
            pending = pending[count..];
            filled += count;
        }

        return filled;
    }

    private char[] NextLine()
    {
        letters.Clear();
        while (letters is not [.., '\n' or '\r'] && text.Read() is >= 0 and var letter)
        {
            letters.Append(letters.Length < MaxLineLength ? (char)letter : throw new NotSupportedException());
        }

        var line = letters.ToString().ToCharArray();
        var startsCell = true;
        for (var i = 0; i < line.Length; i++)
        {
            if (line[i] == '"' && startsCell && ClosingQuote(line, i) is { } closing)
            {
                i = closing;
            }
            else if (line[i] == '"')
            {
                line[i] = '″';
            }

            startsCell = line[i] == separator || (startsCell && line[i] == ' ');
        }

        return line;
    }

    private int? ClosingQuote(ReadOnlySpan<char> line, int opening)
    {
        var isOpen = true;
        for (var i = opening + 1; i < line.Length; i++)
        {
            isOpen ^= line[i] == '"';
            if (!isOpen && line[(i + 1)..] is not ['"', ..])
            {
                var rest = line[(i + 1)..].TrimStart(" \r\n");
                return rest.IsEmpty || rest[0] == separator ? i : null;
            }
        }

        return null;
    }
}
