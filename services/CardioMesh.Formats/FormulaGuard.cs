namespace CardioMesh.Formats;

/// <summary>The leading apostrophe that keeps a spreadsheet from taking text for a formula.</summary>
internal static class FormulaGuard
{
    public static string Add(string text) => NeedsGuard(text) ? $"'{text}" : text;

    public static string Remove(string text) => text.StartsWith('\'') && NeedsGuard(text) ? text[1..] : text;

    // Looking past apostrophes that are already there makes Remove the exact inverse of Add.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart("' \t\r\n") is ['=' or '+' or '-' or '@', ..];
}
