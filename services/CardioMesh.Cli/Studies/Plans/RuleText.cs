using System.CommandLine;
using System.CommandLine.Parsing;
using System.Security.Cryptography;
using CardioMesh.Cli.Analyses;
using CardioMesh.Core;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Cli.Studies.Plans;

/// <summary>
/// A rule as it is typed: an analysis's command without its files, such as <c>kinetics --onset 360 --when step</c>.
/// </summary>
internal static class RuleText
{
    private const string Example = "\"kinetics --onset 360\"";

    public static string Help =>
        $"An analysis, as in {Example}, optionally with --when {string.Join('|', TriggerWords.All.Keys)}.";

    /// <summary>
    /// The rule, under an id that follows from its contents, so that setting it twice changes nothing.
    /// </summary>
    /// <exception cref="RefusalException">The text is not a rule that could work.</exception>
    public static Rule Parse(string text)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(text)];
        var plannable = Plannable(Catalog.Commands(), []).ToList();
        var (path, command) = plannable.FirstOrDefault(candidate => words.AsSpan().StartsWith(candidate.Path));
        if (command is null)
        {
            var names = plannable.Select(candidate => string.Join(' ', candidate.Path));
            throw Bad(text, $"It must start with one of: {string.Join(", ", names)}.");
        }

        var rule = ParseOptions(command, words[path.Length..], text);
        Catalog.Analyses.SelectMany(feature => feature.Planned(Settings.Limits))
            .Single(planned => planned.Kind == rule.Analysis.OptionsCase)
            .Check(rule.Analysis, rule.Trigger);
        rule.Id = $"{KindOf(rule)}-{Convert.ToHexStringLower(SHA256.HashData(rule.ToByteArray()), 0, 4)}";
        return rule;
    }

    /// <summary>The analysis's name, such as <c>kinetics</c>.</summary>
    public static string KindOf(Rule rule) =>
        Analysis.Descriptor.FindFieldByNumber((int)rule.Analysis.OptionsCase)?.Name ?? "unknown";

    private static Rule ParseOptions(IPlannableCommand command, string[] words, string text)
    {
        var when = new Option<string>("--when").AcceptOnlyFromAmong([.. TriggerWords.All.Keys]);
        var grammar = new Command("rule") { when };
        foreach (var option in command.AnalysisOptions)
        {
            grammar.Add(option);
        }

        var parsed = grammar.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.UnmatchedTokens is [var unknown, ..])
        {
            var options = string.Join(", ", grammar.Options.Select(option => option.Name));
            throw Bad(text, $"'{unknown}' is not among its options: {options}.");
        }

        if (parsed.Errors is [var error, ..])
        {
            throw Bad(text, error.Message.ReplaceLineEndings("").Replace('\t', ' '));
        }

        var trigger = parsed.GetValue(when) is { } word ? TriggerWords.All[word] : command.DefaultTrigger;
        return new Rule { Trigger = trigger, Analysis = command.ToAnalysis(parsed) };
    }

    private static IEnumerable<(string[] Path, IPlannableCommand Command)> Plannable(
        IEnumerable<Command> commands, string[] parents) =>
        commands.SelectMany(command => command is IPlannableCommand plannable
            ? [([.. parents, command.Name], plannable)]
            : Plannable(command.Subcommands, [.. parents, command.Name]));

    private static RefusalException Bad(string text, string why) =>
        RefusalException.BadOption("rule", $"\"{text}\" is not a rule.\n{why}");
}
