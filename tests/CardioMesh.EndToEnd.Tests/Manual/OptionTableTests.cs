using System.Text.RegularExpressions;
using CardioMesh.Analyses;
using CardioMesh.Analyses.Options;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>The manual's option tables are written from the definitions.</summary>
public sealed class OptionTableTests
{
    private const string RewriteVariable = "CARDIOMESH_REWRITE_MANUAL";

    public static TheoryData<string> Names =>
        [.. AnalysisCatalog.Default.All.Where(one => one.Options.All.Count > 0).Select(one => one.Info.Name)];

    [Theory, MemberData(nameof(Names))]
    public void The_manual_lists_an_analysiss_options_as_they_are_defined(string name)
    {
        var (marker, expected) = ($"<!-- options of {name} -->\n", TableOf(name));
        var page = Assert.Single(ManualPages.All, page => ManualPages.Text(page).Contains(marker));
        var table = new Regex($@"(?<={marker})(\|.*\n)*");
        if (Environment.GetEnvironmentVariable(RewriteVariable) is not null)
        {
            File.WriteAllText(Repository.PathOf(page), table.Replace(ManualPages.Text(page), _ => expected, 1));
        }

        Assert.True(
            expected == table.Match(ManualPages.Text(page)).Value,
            $"The table in {page} is out of date. Run this test with {RewriteVariable}=1.");
    }

    private static string TableOf(string name)
    {
        var options = AnalysisCatalog.Default.All.Single(analysis => analysis.Info.Name == name).Options.All;
        var flags = new Vocabulary(options.Select(option => (option.Name, $"`{option.Flags[0]}`")));
        var rows = options.Select(option =>
        {
            var value = option.Choices.Count > 0
                ? string.Join(", ", option.Choices.Select(choice => $"`{choice}`"))
                : string.Join(" in ", new[] { Kind(option), option.Unit }.Where(part => part != ""));
            return $"| `{option.Flags[0]}` | {value} | {flags.Reword(option.Help)} | {option.DefaultText} |\n";
        });
        return $"| Option | Value | Meaning | Default |\n|---|---|---|---|\n{string.Concat(rows)}";
    }

    private static string Kind(AnalysisOption option) => option switch
    {
        { IsSwitch: true } => "",
        { ReadFile: not null } => "file",
        { Parts.Count: > 0 } => string.Join(",", option.Parts),
        { IsNumber: true } => "number",
        _ => option.Field.IsRepeated ? "list" : "text",
    };
}
