namespace CardioMesh.Formats.Cells;

/// <summary>The ways to write that there is no value: nothing, a dash, n/a, a spreadsheet's error.</summary>
internal static class Placeholders
{
    private static readonly HashSet<string> Words = Spelling.Set(
        "na nan null none nil nd missing div0 value inf infinity");

    public static bool Contains(string text) =>
        Spelling.Key(text) is var key && (key.Length == 0 || Words.Contains(key));
}
