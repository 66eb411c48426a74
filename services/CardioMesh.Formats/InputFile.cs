using CardioMesh.Core;

namespace CardioMesh.Formats;

/// <summary>An open file that is within the size limit and can be read more than once.</summary>
internal sealed class InputFile : IDisposable
{
    private const int HeadBytes = 1 << 16;
    private const FileShare Shared = FileShare.ReadWrite | FileShare.Delete;

    private readonly Stream stream;

    private InputFile(string path, Stream stream)
    {
        this.stream = stream;
        Path = path;
        Head = new byte[Math.Min(stream.Length, HeadBytes)];
        Rewind().ReadExactly(Head);
    }

    public string Path { get; }

    public long Length => stream.Length;

    /// <summary>The first bytes, from which the format is told.</summary>
    public byte[] Head { get; }

    public static InputFile Open(string path, Limits limits)
    {
        if (!File.Exists(path))
        {
            throw RefusalException.BadData(
                "FILE_NOT_FOUND",
                Directory.Exists(path)
                    ? $"{path} is a folder. Name a file in it."
                    : $"There is no file {path}. Check the path.");
        }

        // A cart's software may still have the file open.
        Stream stream = new FileStream(path, FileMode.Open, FileAccess.Read, Shared, HeadBytes);
        try
        {
            stream = stream.CanSeek ? stream : Drain(stream, limits);
            Unreadable.CheckSize("The file has", stream.Length, limits);
            return stream.Length > 0
                ? new InputFile(path, stream)
                : throw Unreadable.NoData("The file is empty. Export or copy it again.");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Bytes that stand for the file at a path, such as its whole lines.</summary>
    public static InputFile Of(string path, byte[] bytes) => new(path, new MemoryStream(bytes, writable: false));

    /// <summary>The path of a file in the same folder, whose name may have changed case in copying.</summary>
    public string? Neighbour(string name)
    {
        var folder = new FileInfo(Path).Directory!;
        var exact = System.IO.Path.Combine(folder.FullName, name);
        return File.Exists(exact)
            ? exact
            : folder.EnumerateFiles("*", new EnumerationOptions { IgnoreInaccessible = true })
                .FirstOrDefault(other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase))?.FullName;
    }

    /// <summary>The stream, at its start. It stays this object's to close.</summary>
    public Stream Rewind(long position = 0)
    {
        stream.Position = position;
        return stream;
    }

    public void Dispose() => stream.Dispose();

    private static MemoryStream Drain(Stream pipe, Limits limits)
    {
        using (pipe)
        {
            var copy = new MemoryStream();
            var buffer = new byte[HeadBytes];
            for (int count; (count = pipe.Read(buffer)) > 0;)
            {
                Unreadable.CheckSize("The input has at least", copy.Length + count, limits);
                copy.Write(buffer, 0, count);
            }

            return copy;
        }
    }
}
