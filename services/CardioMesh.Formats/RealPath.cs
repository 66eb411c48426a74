namespace CardioMesh.Formats;

/// <summary>One spelling for each file, whatever links or letter case led to it.</summary>
public static class RealPath
{
    /// <summary>As many as Linux follows before it calls them a loop.</summary>
    private const int MaxLinks = 40;

    /// <summary>Whatever part of the path does not exist yet stays as it was given.</summary>
    public static string Of(string path) => Resolve(Path.GetFullPath(path), MaxLinks);

    /// <summary>The entry that a name opens. Where there is no exact one, the file system ignores case.</summary>
    internal static string AsListed(string name, IReadOnlyCollection<string> entries) => entries.Contains(name)
        ? name
        : entries.FirstOrDefault(entry => entry.Equals(name, StringComparison.OrdinalIgnoreCase), name);

    private static string Resolve(string path, int linksLeft)
    {
        var (parent, name) = (Path.GetDirectoryName(path), Path.GetFileName(path));
        if (parent is null)
        {
            return OperatingSystem.IsWindows() ? path.ToUpperInvariant() : path;
        }

        var folder = Resolve(parent, linksLeft);
        if (name is "" or "." or "..")
        {
            return name is ".." ? Path.GetDirectoryName(folder) ?? folder : folder;
        }

        var entry = new FileInfo(Path.Combine(folder, name));
        return entry.LinkTarget is { } target && linksLeft > 0 ? Resolve(Path.Combine(folder, target), linksLeft - 1)
            : IgnoresCase(folder, name) ? Path.Combine(folder, AsListed(name, NamesIn(folder)))
            : entry.FullName;
    }

    /// <summary>Asking for the name in other letters spares most systems a listing of the folder.</summary>
    private static bool IgnoresCase(string folder, string name) =>
        name.Any(char.IsLetter)
        && Path.Exists(Path.Combine(folder, name.ToUpperInvariant()))
        && Path.Exists(Path.Combine(folder, name.ToLowerInvariant()));

    private static List<string> NamesIn(string folder) =>
    [
        .. new DirectoryInfo(folder).EnumerateFileSystemInfos("*", new EnumerationOptions { AttributesToSkip = 0 })
            .Select(entry => entry.Name),
    ];
}
