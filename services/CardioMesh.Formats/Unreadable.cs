using CardioMesh.Core;

namespace CardioMesh.Formats;

/// <summary>The refusals that readers share.</summary>
internal static class Unreadable
{
    public static RefusalException Damaged(string kind, string fault) =>
        RefusalException.BadData("FILE_DAMAGED", $"The {kind} is damaged or cut short: {fault}. Export or copy it again.");

    public static RefusalException Unsupported(string message) => RefusalException.BadData("FILE_UNSUPPORTED", message);

    public static RefusalException Ambiguous(string message) => RefusalException.BadData("FILE_AMBIGUOUS", message);

    public static RefusalException NoData(string message) => RefusalException.BadData("FILE_WITHOUT_DATA", message);

    public static void CheckSize(string what, double bytes, Limits limits)
    {
        if (bytes > limits.MaxFileBytes)
        {
            throw RefusalException.OverLimit($"{what} {bytes:N0} bytes", nameof(Limits.MaxFileBytes), limits.MaxFileBytes);
        }
    }

    /// <summary>Text from a file, short enough for a message.</summary>
    public static string Excerpt(string text, int length = 40) =>
        (text.Length <= length ? text : $"{Spelling.Truncate(text, length)}…").ReplaceLineEndings(" ");

    public static string List(IEnumerable<string> names) =>
        Excerpt(string.Join(", ", names.Take(60).Select(name => Excerpt(name))), 600);
}
