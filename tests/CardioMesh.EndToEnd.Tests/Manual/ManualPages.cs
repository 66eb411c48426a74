using System.Text.RegularExpressions;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>The README and the pages under <c>docs/</c>, by their paths in the repository.</summary>
internal static class ManualPages
{
    public static IEnumerable<string> All =>
        Directory.GetFiles(Repository.PathOf("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Append("README.md");

    public static string Text(string page) => File.ReadAllText(Repository.PathOf(page));

    public static IEnumerable<string> CodeBlocks(string page, string language) =>
        Regex.Matches(Text(page), $"^```{language}\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)
            .Select(block => block.Groups[1].Value);
}
