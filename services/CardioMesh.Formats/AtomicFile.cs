using System.Text;

namespace CardioMesh.Formats;

/// <summary>Writes a file that appears whole or not at all. Missing folders are created.</summary>
public static class AtomicFile
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static void Write(string path, Action<Stream> write)
    {
        using var draft = new DraftFile(path);
        write(draft.Stream);
        draft.Publish();
    }

    public static async Task WriteAsync(string path, Func<Stream, Task> write)
    {
        using var draft = new DraftFile(path);
        await write(draft.Stream);
        draft.Publish();
    }

    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));

    /// <summary>Writes UTF-8 without a byte-order mark.</summary>
    public static void WriteText(string path, Action<TextWriter> write) =>
        Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, bufferSize: 1 << 16, leaveOpen: true);
            write(writer);
        });
}
