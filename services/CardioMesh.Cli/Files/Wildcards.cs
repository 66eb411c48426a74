namespace CardioMesh.Cli.Files;

/// <summary>Expands <c>*</c> and <c>?</c>, which the shells of Windows pass on as they were typed.</summary>
internal static class Wildcards
{
    /// <summary>In order of name. A word that names a file, or that matches none, stays as it is.</summary>
    public static IEnumerable<string> Expand(string word) =>
        !Path.Exists(word) && Matches(word).Order(StringComparer.Ordinal).ToList() is [_, ..] found ? found : [word];

    private static IEnumerable<string> Matches(string pattern)
    {
        if (!pattern.AsSpan().ContainsAny('*', '?'))
        {
            return [pattern];
        }

        // The default options pass over hidden files, as a shell does. Excel's lock files are hidden.
        return
            from folder in Matches(Path.GetDirectoryName(pattern) ?? "")
            let listed = new DirectoryInfo(folder is "" ? "." : folder)
            where listed.Exists
            from entry in listed.EnumerateFileSystemInfos(Path.GetFileName(pattern), new EnumerationOptions())
            select Path.Join(folder, entry.Name);
    }
}
