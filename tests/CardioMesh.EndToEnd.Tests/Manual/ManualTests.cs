using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.RegularExpressions;
using CardioMesh.Analyses;
using CardioMesh.Cli;

namespace CardioMesh.EndToEnd.Tests.Manual;

/// <summary>The help says only what the executable understands, and the manual's links hold.</summary>
public sealed partial class ManualTests
{
    public static TheoryData<string> Pages => [.. ManualPages.All];

    [Fact]
    public void Every_commands_help_has_an_example_that_is_good_usage() =>
        Assert.All(Tree.Parse("--help").RootCommandResult.Command.Subcommands.SelectMany(Leaves), command =>
        {
            Assert.Contains("Example: cardiomesh ", command.Description);
            AssertGoodUsage(command.Description.Split("Example: cardiomesh ")[1].Split('\n')[0]);
        });

    [Theory, MemberData(nameof(Pages))]
    public void Every_link_leads_to_a_file_and_to_the_heading_that_it_names(string page)
    {
        var path = Repository.PathOf(page);

        Assert.All(Link().Matches(File.ReadAllText(path)), link =>
        {
            var (file, heading) = (link.Groups[1].Value, link.Groups[2].Value);
            var target = file is "" ? path : Path.Combine(Path.GetDirectoryName(path), file);
            Assert.True(Path.Exists(target));
            Assert.True(heading is "" || AnchorsOf(target).Contains(heading));
        });
    }

    private static IEnumerable<string> AnchorsOf(string path) => File.ReadLines(path)
        .Where(line => line.StartsWith('#'))
        .Select(line => Regex.Replace(line.ToLowerInvariant(), @"^#+ |[^\w -]", "").Replace(' ', '-'));

    private static IEnumerable<Command> Leaves(Command command) =>
        command.Subcommands.Count == 0 ? [command] : command.Subcommands.SelectMany(Leaves);

    private static CommandTree Tree => new(AnalysisCatalog.Default);

    private static void AssertGoodUsage(string arguments)
    {
        var parsed = Tree.Parse([.. CommandLineParser.SplitCommandLine(arguments)]);

        Assert.Empty(parsed.Errors.Select(error => error.Message));
        // A misspelt option would otherwise pass for a file's name.
        Assert.DoesNotContain(parsed.Tokens, token => token is { Type: TokenType.Argument, Value: ['-', '-', ..] });
    }

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)")]
    private static partial Regex Link();
}
