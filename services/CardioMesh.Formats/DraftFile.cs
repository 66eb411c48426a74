namespace CardioMesh.Formats;

/// <summary>A hidden file beside its target, which replaces the target when published and otherwise vanishes.</summary>
internal sealed class DraftFile : IDisposable
{
    private readonly string target;
    private readonly string? draft;

    public DraftFile(string path)
    {
        var file = new FileInfo(path);
        if (Directory.Exists(file.FullName))
        {
            throw new IOException($"{path} is a folder. Give the name of a file to write.");
        }

        if (IsDevice(file.FullName))
        {
            target = file.FullName;
            Stream = new FileStream(target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
            return;
        }

        target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        try
        {
            var folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            draft = Path.Combine(folder.FullName, $".cardiomesh-{Guid.NewGuid():N}.tmp");
            Stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot write {path}. Choose a folder that you may write to.", failure);
        }
    }

    public FileStream Stream { get; }

    /// <summary>
    /// A private file that is deleted when it is closed. It lies beside the draft, because the folder for temporary
    /// files may be held in memory.
    /// </summary>
    public FileStream OpenScratch()
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            Options = FileOptions.DeleteOnClose,
        };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var folder = Path.GetDirectoryName(draft) ?? Path.GetTempPath();
        return new(Path.Combine(folder, $".cardiomesh-{Guid.NewGuid():N}.tmp"), options);
    }

    public void Publish()
    {
        Stream.Dispose();
        if (draft is null)
        {
            return;
        }

        // Through a handle of its own, because the caller's writer may have closed the stream.
        using (var written = File.OpenHandle(draft, access: FileAccess.Write))
        {
            RandomAccess.FlushToDisk(written);
        }

        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            // A private file stays private.
            File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
        }

        File.Move(draft, target, overwrite: true);
    }

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        finally
        {
            if (draft is not null)
            {
                File.Delete(draft);
            }
        }
    }

    // Renaming over /dev/stdout or /dev/null would replace the device itself.
    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd";
}
