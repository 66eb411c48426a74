using System.Text.RegularExpressions;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>A page's commands as one shell script, and the output that the page shows for them.</summary>
internal sealed partial class PageScript
{
    private const string Separator = "=== end of block ===";

    /// <summary>A page that links here takes the commands of that section to have been run.</summary>
    private const string ImportedTrial = "(import.md#the-example-trial)";

    private readonly string page;
    private readonly List<Block> blocks;

    public PageScript(string page)
    {
        this.page = ManualPages.Text(page);
        var before = this.page.Contains(ImportedTrial) ? ManualPages.Text("docs/import.md").Split("\n## ")[1] : "";

        // The other blocks build and test the repository, or need Kubernetes.
        blocks =
        [
            .. CommandsAndOutput().Matches($"{before}\n{this.page}")
                .Select(match => new Block(match.Groups["commands"].Value, match.Groups["shown"].Value))
                .Where(block => CallOfTheProduct().IsMatch(block.Commands)),
        ];
    }

    public bool IsEmpty => blocks.Count == 0;

    public string Text => "exec 2>&1\nset -eu -o pipefail\n" + string.Concat(blocks.Select(block =>
        $"{{\n{block.Commands}}}{(block.Shown.StartsWith("error:", StringComparison.Ordinal) ? " || true" : "")}\n"
        + $"echo '{Separator}'\n"));

    /// <summary>The files that the page prints under a name, as in <c>```csv odd.txt</c>.</summary>
    public IEnumerable<(string Name, string Text)> Files =>
        NamedFile().Matches(page).Select(match => (match.Groups[1].Value, match.Groups[2].Value));

    public IEnumerable<string> Outputs => Output().Matches(Text).Select(option => option.Groups[1].Value);

    /// <summary>Spacing and line breaks may differ, and <c>…</c> stands for whatever the page leaves out.</summary>
    public void AssertShows(string printed)
    {
        var outputs = printed.Split(Separator);
        Assert.Equal(blocks.Count + 1, outputs.Length);
        foreach (var (block, output) in blocks.Zip(outputs))
        {
            var parts = block.Shown.Split('…').Select(part => Regex.Escape(Words(part)));
            Assert.True(
                Regex.IsMatch(Words(output), string.Join(".*", parts)),
                $"{block.Commands}\nis shown to print\n\n{block.Shown}\nbut prints\n\n{output}");
        }
    }

    private static string Words(string text) => Regex.Replace(text, @"\s+", " ").Trim();

    [GeneratedRegex(@"(?ms)^```sh\n(?<commands>.*?)^```\n(\n```text\n(?<shown>.*?)^```$)?")]
    private static partial Regex CommandsAndOutput();

    [GeneratedRegex(@"(?ms)^```csv (\S+)\n(.*?)^```$")]
    private static partial Regex NamedFile();

    [GeneratedRegex("(?m)^(cardiomesh|curl) ")]
    private static partial Regex CallOfTheProduct();

    [GeneratedRegex(@"(?:--out|--csv|--plot|--report|--workbook|--audio| >) (\S+)")]
    private static partial Regex Output();

    private sealed record Block(string Commands, string Shown);
}
