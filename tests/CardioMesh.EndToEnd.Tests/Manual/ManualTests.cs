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
    public void Every_link_leads_to_a_file(string page)
    {
        var path = Repository.PathOf(page);
        var targets = Link().Matches(File.ReadAllText(path)).Select(link => link.Groups[1].Value);

        Assert.DoesNotContain(targets, target => !Path.Exists(Path.Combine(Path.GetDirectoryName(path), target)));
    }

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

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
