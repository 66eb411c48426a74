using CardioMesh.V1;

namespace CardioMesh.Formats.Descriptions;

/// <summary>
/// The tables that are recognised by their contents. Unlike a user's maps, theirs apply only where the column is there.
/// </summary>
public static class BuiltInDevices
{
    public static IReadOnlyList<DeviceDescription> All { get; } = Load();

    internal static DeviceDescription Named(string name) => All.Single(device => device.Name == name);

    /// <param name="headers">The names of the table's columns.</param>
    /// <param name="surroundings">The cells of text above, beside and below it.</param>
    internal static DeviceDescription? Identify(IEnumerable<string> headers, IEnumerable<string> surroundings)
    {
        var columns = headers.Select(Spelling.Key).ToHashSet();
        var text = string.Join(' ', surroundings.Select(Spelling.Key));
        return All.FirstOrDefault(device => device.Words.Select(Spelling.Key).Any(text.Contains))
            ?? All.FirstOrDefault(
                device => device.ColumnSets.Any(set => columns.IsSupersetOf(set.Headers.Select(Spelling.Key))));
    }

    private static List<DeviceDescription> Load()
    {
        using var json = new StreamReader(typeof(BuiltInDevices).Assembly.GetManifestResourceStream("built-in.json")!);
        return [.. DeviceList.Parser.ParseJson(json.ReadToEnd()).BuiltIn];
    }
}
