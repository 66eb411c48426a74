using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace CardioMesh.EndToEnd.Tests.ReleasedInterface;

public sealed partial class CommandTests
{
    [Fact]
    public async Task Every_released_command_keeps_its_arguments_flags_and_aliases()
    {
        var commands = new JsonObject();

        await DescribeAsync([], commands);

        Snapshot.AssertKept("commands", commands);
    }

    private static async Task DescribeAsync(string[] path, JsonObject commands)
    {
        var help = (await CommandLine.RunAsync([.. path, "--help"])).Succeeded();
        var flags = Section(help, "Options").Select(line => Flag().Match(line)).Where(flag => flag.Success).ToList();
        var arguments = Argument().Matches(Section(help, "Usage")[0]);
        commands[string.Join(' ', ["cardiomesh", .. path])] = new JsonObject
        {
            ["arguments"] = string.Join(' ', arguments.Select(each => each.Groups[1].Success ? "many" : "one")),
            ["switches"] = Sorted(flags.Where(flag => !flag.Groups["value"].Success).SelectMany(Names)),
            ["flagsWithValue"] = Sorted(flags.Where(flag => flag.Groups["value"].Success).SelectMany(Names)),
            ["aliases"] = Sorted(
                from flag in flags
                from one in Names(flag)
                from other in Names(flag)
                where string.CompareOrdinal(one, other) < 0
                select $"{one} {other}"),
        };
        var subcommands = Section(help, "Commands").Select(line => line.Split(' ', ',')[0]);
        foreach (var name in subcommands.Where(name => name != ""))
        {
            await DescribeAsync([.. path, name], commands);
        }
    }

    private static string[] Section(string help, string title) =>
    [
        .. help.Split('\n').SkipWhile(line => line != $"{title}:").Skip(1)
            .TakeWhile(line => line != "")
            .Select(line => line[2..]),
    ];

    private static IEnumerable<string> Names(Match flag) => flag.Groups["name"].Captures.Select(name => name.Value);

    private static JsonObject Sorted(IEnumerable<string> items) =>
        Snapshot.Includes(items.Order(StringComparer.Ordinal));

    [GeneratedRegex(@"^((?<name>-[^\s,]+)(, )?)+(?<value> <)?")]
    private static partial Regex Flag();

    [GeneratedRegex(@"<[^>]+>(\.\.\.)?")]
    private static partial Regex Argument();
}
