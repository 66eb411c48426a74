using System.Text;
using System.Text.Unicode;
using CardioMesh.Core;

namespace CardioMesh.Formats.Grids;

/// <summary>A file and the encoding of its text.</summary>
internal sealed class TextFile
{
    private static readonly Encoding[] Marked =
    [
        Windows1252Fallback.Utf8,
        Encoding.UTF32,
        new UTF32Encoding(true, true),
        Encoding.Unicode,
        Encoding.BigEndianUnicode,
    ];

    private readonly InputFile file;
    private readonly Encoding encoding;
    private readonly int start;

    public TextFile(InputFile file, ReadOptions options)
    {
        var marked = Array.Find(Marked, candidate => file.Head.AsSpan().StartsWith(candidate.Preamble));
        this.file = file;
        encoding = marked ?? (options.Encoding is { } name ? Named(name) : Guess(file.Head));
        start = marked?.Preamble.Length ?? 0;
        Head = encoding.GetString(file.Head.AsSpan(start));
    }

    /// <summary>The start of the text. Its last line may be cut.</summary>
    public string Head { get; }

    /// <summary>A byte-order mark overrules the encoding that was given.</summary>
    public OptionUses Uses => start > 0 ? OptionUses.None : OptionUses.Encoding;

    public string EncodingName
    {
        get
        {
            // The head may end in the middle of a character.
            var whole = file.Head.AsSpan(0, file.Head.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)127) + 1);
            return encoding.DecoderFallback is Windows1252Fallback && !Utf8.IsValid(whole)
                ? "windows-1252"
                : encoding.WebName;
        }
    }

    public bool IsBinary
    {
        get
        {
            var text = Head.TrimEnd('\0');
            var controls = text.Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter));
            return text.Length == 0 || controls > 2 + text.Length / 50;
        }
    }

    public bool EndsWithLineBreak()
    {
        var tail = new byte[Math.Min(file.Length - start, 4)];
        file.Rewind(file.Length - tail.Length).ReadExactly(tail);
        return encoding.GetString(tail) is [.., '\n' or '\r' or '\u001a'];
    }

    /// <summary>A copy up to the last line break, which stays the same while a program adds to the file.</summary>
    public InputFile WholeLines()
    {
        var bytes = IsBinary || XmlInput.IsMarkup(this) ? throw Unreadable.StillWritten() : new byte[file.Length];
        file.Rewind().ReadExactly(bytes);
        var (feed, carriageReturn) = (encoding.GetBytes("\n"), encoding.GetBytes("\r"));
        var last = Math.Max(bytes.AsSpan().LastIndexOf(feed), bytes.AsSpan().LastIndexOf(carriageReturn));
        return last < 0 ? throw Unreadable.StillWritten() : InputFile.Of(file.Path, bytes[..(last + feed.Length)]);
    }

    public StreamReader OpenReader() =>
        new(file.Rewind(start), encoding, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);

    private static Encoding Guess(ReadOnlySpan<byte> head)
    {
        // In UTF-16 every other byte of Latin text is zero.
        Span<int> zeros = [0, 0];
        for (var i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        return Math.Abs(zeros[1] - zeros[0]) <= head.Length / 4 ? Windows1252Fallback.Utf8
            : zeros[1] > zeros[0] ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Array.Find(
            [.. Marked, Encoding.Latin1, Encoding.ASCII], known => Spelling.Key(known.WebName) == Spelling.Key(name))
        ?? throw RefusalException.BadOption(
            "encoding", $"'{name}' is not an encoding. Give one such as utf-8, windows-1250 or shift_jis.");
}
