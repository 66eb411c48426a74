using System.IO.Enumeration;
using CardioMesh.Core;
using CardioMesh.Formats;

namespace CardioMesh.Transfer.Import;

public static class FolderFiles
{
    /// <summary>Those of a folder and of the folders within it, without the hidden ones.</summary>
    /// <exception cref="RefusalException">There is no such folder.</exception>
    public static List<ImportFile> In(string root, ReadOptions options)
    {
        var search = new EnumerationOptions { RecurseSubdirectories = true, AttributesToSkip = FileAttributes.Hidden };
        var paths = new FileSystemEnumerable<string>(
            Directory.Exists(root) ? root : throw RefusalException.BadData("NO_FOLDER", $"There is no folder {root}."),
            (ref entry) => entry.ToSpecifiedFullPath(),
            search)
        {
            ShouldIncludePredicate = (ref entry) => !entry.IsDirectory,

            // A link to a folder could lead in a circle.
            ShouldRecursePredicate = (ref entry) => !entry.Attributes.HasFlag(FileAttributes.ReparsePoint),
        };
        return
        [
            .. paths.Select(path => new ImportFile(
                Path.GetRelativePath(root, path).Replace(Path.DirectorySeparatorChar, '/'),
                path,
                () => SignalFile.Read(path, options))),
        ];
    }
}
