using CardioMesh.Core;
using CardioMesh.Formats.Devices;

namespace CardioMesh.Formats;

/// <summary>The files of one recording. Most have one, but a WFDB or Hexoskin record has several.</summary>
/// <param name="Main">The one to give to <see cref="SignalFile.Read"/>.</param>
/// <param name="Parts">All of them.</param>
public sealed record FileSet(string Main, IReadOnlyList<string> Parts)
{
    /// <summary>The tables that a Hexoskin record has beside the channels that are read.</summary>
    private static readonly HashSet<string> HexoskinExtras = Spelling.Set(
        """
        info statistics inspiration expiration step deviceposition sleepposition sleepphase nninterval
        rrintervalrealigned qrs ptt annotations
        """);

    /// <summary>In the order of their main files among the paths.</summary>
    public static List<FileSet> Among(IReadOnlyList<string> paths)
    {
        var owners = new Dictionary<string, string>();
        foreach (var folder in paths.GroupBy(Path.GetDirectoryName))
        {
            ClaimForShirt([.. folder], owners);
            ClaimForHeaders([.. folder], owners);
        }

        var parts = paths.ToLookup(path => owners.GetValueOrDefault(path, path));
        return [.. paths.Where(parts.Contains).Select(path => new FileSet(path, [.. parts[path]]))];
    }

    private static void ClaimForShirt(List<string> folder, Dictionary<string, string> owners)
    {
        var counts = folder.Where(path => Attempt(() => HexoskinRecord.IsBareCounts(path))).OrderByDescending(IsWave);
        var main = counts.FirstOrDefault(path => HexoskinChannel.Of(path) == HexoskinChannel.All[0])
            ?? counts.FirstOrDefault();
        var waves = folder.Where(IsWave).Select(StemOf).ToHashSet();
        foreach (var path in main is null ? [] : folder)
        {
            if (HexoskinChannel.Of(path) is not null || waves.Contains(StemOf(path))
                || HexoskinExtras.Contains(Spelling.Key(StemOf(path))))
            {
                owners[path] = main!;
            }
        }
    }

    /// <summary>A WFDB header's signals and annotations have its name, and it lists its segments.</summary>
    private static void ClaimForHeaders(List<string> folder, Dictionary<string, string> owners)
    {
        var byStem = folder.ToLookup(StemOf);
        var headers = folder.Where(path => Path.GetExtension(path) is ".hea")
            .Select(path => (Path: path, Attempt(() => WfdbHeader.At(path, ReadOptions.Default))?.Segments))
            .OrderBy(header => header.Segments?.Length ?? 0);
        foreach (var (header, segments) in headers)
        {
            foreach (var stem in (segments ?? []).Select(segment => segment.Name).Append(StemOf(header)))
            {
                byStem[stem].ToList().ForEach(part => owners[part] = header);
            }
        }
    }

    private static bool IsWave(string path) => path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);

    private static string StemOf(string path) => Path.GetFileNameWithoutExtension(path);

    /// <summary>A file that cannot be opened stands alone, and reading it will give the cause.</summary>
    private static T? Attempt<T>(Func<T> look)
    {
        try
        {
            return look();
        }
        catch (Exception fault) when (fault is RefusalException or IOException or UnauthorizedAccessException)
        {
            return default;
        }
    }
}
