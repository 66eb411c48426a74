using CardioMesh.Core;

namespace CardioMesh.Formats;

/// <summary>The refusals that readers share.</summary>
internal static class Unreadable
{
    public static RefusalException Damaged(string kind, string fault) =>
        RefusalException.BadData(
            "FILE_DAMAGED", $"The {kind} is damaged or cut short: {fault}. Export or copy it again.");

    public static RefusalException Unsupported(string message) => RefusalException.BadData("FILE_UNSUPPORTED", message);

    public static RefusalException Ambiguous(string message) => RefusalException.BadData("FILE_AMBIGUOUS", message);

    public static RefusalException NoData(string message) => RefusalException.BadData("FILE_WITHOUT_DATA", message);

    public static RefusalException StillWritten() =>
        RefusalException.BadData("FILE_STILL_WRITTEN", "The file can be read only once it is finished.");

    public static void CheckSize(string what, double bytes, Limits limits)
    {
        if (bytes > limits.MaxFileBytes)
        {
            throw RefusalException.OverLimit(
                $"{what} {bytes:N0} bytes", nameof(Limits.MaxFileBytes), limits.MaxFileBytes);
        }
    }

    public static RefusalException TooLargeForMemory() =>
        RefusalException.BadData(
            "OUT_OF_MEMORY", "The file's samples do not fit in the memory available. Split it, or allow more memory.");

    /// <summary>A file within the size limit can still hold more doubles than the machine can.</summary>
    public static void CheckMemory(long samples)
    {
        // Each is held twice while it is converted.
        if (samples > Array.MaxLength || 2 * sizeof(double) * samples > GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
        {
            throw TooLargeForMemory();
        }
    }

    /// <summary>Text from a file, short enough for a message.</summary>
    public static string Excerpt(string text, int length = 40) =>
        (text.Length <= length ? text : $"{Spelling.Truncate(text, length)}…").ReplaceLineEndings(" ");

    public static string List(IEnumerable<string> names) =>
        Excerpt(string.Join(", ", names.Take(60).Select(name => Excerpt(name))), 600);
}
