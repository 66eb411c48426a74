using System.Text;
using System.Text.Unicode;
using CardioMesh.Core;

namespace CardioMesh.Formats.Grids;

/// <summary>A file and the encoding of its text.</summary>
internal sealed record TextFile(InputFile File, Encoding Encoding, int Start)
{
    private static readonly UTF8Encoding StrictUtf8 = new(false, throwOnInvalidBytes: true);

    private static readonly Encoding[] Marked =
        [Encoding.UTF8, Encoding.UTF32, new UTF32Encoding(true, true), Encoding.Unicode, Encoding.BigEndianUnicode];

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>The start of the text. Its last line may be cut.</summary>
    public string Head => Decode(File.Head.AsSpan(Start));

    public bool EndsWithLineBreak
    {
        get
        {
            var tail = new byte[Math.Min(File.Length - Start, 4)];
            File.Rewind(File.Length - tail.Length).ReadExactly(tail);
            return Decode(tail) is [.., '\n' or '\r' or '\u001a'];
        }
    }

    public static TextFile Open(InputFile file, ReadOptions options)
    {
        var text = Marked.FirstOrDefault(encoding => file.Head.AsSpan().StartsWith(encoding.Preamble)) is { } marked
            ? new TextFile(file, marked, marked.Preamble.Length)
            : new TextFile(file, options.Encoding is { } name ? Named(name) : Guess(file.Head), 0);
        var head = text.Head.TrimEnd('\0');
        var controls = head.Count(letter => char.IsControl(letter) && !char.IsWhiteSpace(letter) && letter != '\u001a');
        return head.Length > 0 && controls <= head.Length / 100
            ? text
            : throw Unreadable.Unsupported(
                "The file is empty or binary, in no format that CardioMesh reads. Export it as text or as a workbook.");
    }

    public StreamReader OpenReader() =>
        new(File.Rewind(Start), Encoding, detectEncodingFromByteOrderMarks: false, 1 << 16, leaveOpen: true);

    /// <summary>Starts again in Windows-1252 where text that began like UTF-8 turns out not to be.</summary>
    public T Read<T>(Func<TextFile, T> read)
    {
        try
        {
            return read(this);
        }
        catch (DecoderFallbackException)
        {
            return read(this with { Encoding = Windows1252 });
        }
    }

    private static Encoding Guess(ReadOnlySpan<byte> head)
    {
        Span<int> zeros = [0, 0];
        for (var i = 0; i < head.Length; i++)
        {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }

        if (Math.Abs(zeros[1] - zeros[0]) > head.Length / 4)
        {
            return zeros[1] > zeros[0] ? Encoding.Unicode : Encoding.BigEndianUnicode;
        }

        // The head may end in the middle of a character.
        return Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)127) + 1)]) ? StrictUtf8 : Windows1252;
    }

    private static Encoding Named(string name) =>
        CodePagesEncodingProvider.Instance.GetEncoding(name)
        ?? Encoding.GetEncodings().FirstOrDefault(known => Spelling.Key(known.Name) == Spelling.Key(name))?.GetEncoding()
        ?? throw RefusalException.BadOption(
            "encoding", $"'{name}' is not an encoding. Give one such as utf-8, windows-1250 or shift_jis.");

    private string Decode(ReadOnlySpan<byte> bytes) => (Encoding is UTF8Encoding ? Encoding.UTF8 : Encoding).GetString(bytes);
}
