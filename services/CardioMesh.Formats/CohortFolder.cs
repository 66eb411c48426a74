using CardioMesh.Core;
using CardioMesh.Formats.Tables;

namespace CardioMesh.Formats;

/// <summary>
/// A folder with <c>subjects.csv</c> and, for each subject, a file <c>SUBJECT.ext</c> or a folder <c>SUBJECT/</c>.
/// </summary>
/// <param name="Subjects">In the order of the list.</param>
public sealed record CohortFolder(IReadOnlyList<CohortSubject> Subjects, IReadOnlyList<string> Warnings)
{
    public const string ListName = "subjects.csv";

    /// <summary>Reads the list and finds each subject's files, without opening those.</summary>
    /// <exception cref="RefusalException">The list is missing or wrong, or a subject has no file.</exception>
    public static CohortFolder Read(string folder, Limits limits)
    {
        if (!Directory.Exists(folder))
        {
            throw Refusal($"There is no folder {folder}. Give one that holds {ListName} and a file for each subject.");
        }

        var entries = Visible(folder);
        var list = entries.Find(entry => entry is FileInfo && Same(entry.Name, ListName))
            ?? throw Refusal($"{folder} has no {ListName}. Add one with the columns 'subject' and 'mass (kg)'.");
        entries.Remove(list);

        // Ids are only ever compared with the folder's entries, so one such as ../x cannot lead out of it.
        var warnings = new List<string>();
        var byName = entries.ToLookup(NameOf, StringComparer.OrdinalIgnoreCase);
        var subjects = SubjectList.Read(list.FullName, limits, warnings)
            .ConvertAll(subject => subject with { Files = FilesOf(subject.Id, byName[subject.Id], folder) });
        var unlisted = byName.Select(group => group.Key)
            .Except(subjects.Select(subject => subject.Id), StringComparer.OrdinalIgnoreCase)
            .ToList();
        if (unlisted.Count > 0)
        {
            warnings.Add($"Left out, because {ListName} does not list them: {Unreadable.List(unlisted)}.");
        }

        return new CohortFolder(subjects, warnings);
    }

    /// <summary>The list alone, with no files.</summary>
    /// <exception cref="RefusalException">It is wrong.</exception>
    public static List<CohortSubject> ReadList(string path, Limits limits, List<string> warnings) =>
        SubjectList.Read(path, limits, warnings);

    /// <summary>What editors and file managers leave behind, such as Excel's lock files.</summary>
    public static bool IsLeftover(string name) =>
        name is ['.' or '~', ..] or [.., '~'] or "Thumbs.db" or "desktop.ini" or "__MACOSX";

    internal static RefusalException Refusal(string message) => RefusalException.BadData("BAD_COHORT", message);

    private static string[] FilesOf(string id, IEnumerable<FileSystemInfo> entries, string folder)
    {
        var files = entries
            .SelectMany(entry => entry is FileInfo file ? [file] : Visible(entry.FullName).OfType<FileInfo>())
            .Select(file => Path.Combine(folder, Path.GetRelativePath(folder, file.FullName)))
            .ToList();
        return files.Count > 0
            ? [.. FileSet.Among(files).Select(set => set.Main)]
            : throw Refusal($"Subject {id} has no file. Add {id}.csv or a folder {id}, or take it out of {ListName}.");
    }

    private static List<FileSystemInfo> Visible(string folder) =>
    [
        .. new DirectoryInfo(folder).EnumerateFileSystemInfos()
            .Where(entry => !IsLeftover(entry.Name))
            .OrderBy(entry => entry.Name, StringComparer.Ordinal),
    ];

    private static string NameOf(FileSystemInfo entry) =>
        entry is FileInfo ? Path.GetFileNameWithoutExtension(entry.Name) : entry.Name;

    private static bool Same(string name, string other) => name.Equals(other, StringComparison.OrdinalIgnoreCase);
}
