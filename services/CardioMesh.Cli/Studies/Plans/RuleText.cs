using System.CommandLine;
using System.CommandLine.Parsing;
using CardioMesh.Analyses;
using CardioMesh.Cli.Output;
using CardioMesh.Core;
using CardioMesh.Server;
using CardioMesh.V1;

namespace CardioMesh.Cli.Studies.Plans;

/// <summary>
/// A rule as it is typed: an analysis's command without its files, such as <c>kinetics --onset 360 --when step</c>.
/// </summary>
internal static class RuleText
{
    private const string Example = "\"kinetics --onset 360\"";

    public static string Help =>
        $"An analysis, as in {Example}, optionally with --when {string.Join('|', TriggerWords.All.Keys)}.";

    /// <summary>Warns at once of any option that will have no effect.</summary>
    /// <exception cref="RefusalException">The text is not a rule that could work.</exception>
    public static Rule Parse(string text)
    {
        var (analysis, words) = Split(text);
        var flags = new OptionFlags(analysis.Options);
        var when = new Option<string>("--when").AcceptOnlyFromAmong([.. TriggerWords.All.Keys]);
        var parsed = ParseWords([when, .. flags.All], words, text);
        var vocabulary = OptionFlags.VocabularyOf(parsed);
        try
        {
            var options = flags.Parse(parsed);
            Terminal.NoteWarnings(analysis.Options.Validate(options).Select(vocabulary.Reword));
            var trigger = parsed.GetValue(when) is { } word ? TriggerWords.All[word] : analysis.Triggers[0];
            return analysis.ToRule(options, trigger, Settings.Limits);
        }
        catch (RefusalException refusal)
        {
            throw refusal.WithMessage(vocabulary.Reword(refusal.Message));
        }
    }

    /// <summary>The same text with only those options that belong to one recording.</summary>
    public static Analysis ParseOwnOptions(string text)
    {
        var (analysis, words) = Split(text);
        var (flags, own) = (new OptionFlags(analysis.Options, option => option.IsPerRecording), new Analysis());
        var options = flags.All.Any()
            ? flags.Parse(ParseWords([.. flags.All], words, text))
            : throw Bad(text, "That analysis has no option that belongs to one recording.");
        Analysis.Descriptor.FindFieldByNumber((int)analysis.Kind).Accessor.SetValue(own, options);
        return own;
    }

    private static (IAnalysisDefinition Analysis, string[] Flags) Split(string text)
    {
        string[] words = [.. CommandLineParser.SplitCommandLine(text)];
        var known = AnalysisCatalog.Default.Plannable.ToDictionary(one => one.Info.Command);
        var name = known.Keys.FirstOrDefault(command => words.AsSpan().StartsWith(command.Split(' ')))
            ?? throw Bad(text, $"It must start with one of: {string.Join(", ", known.Keys)}.");
        return (known[name], words[name.Split(' ').Length..]);
    }

    private static ParseResult ParseWords(List<Option> options, string[] words, string text)
    {
        var grammar = new Command("rule");
        options.ForEach(grammar.Add);
        return grammar.Parse(words, new ParserConfiguration { ResponseFileTokenReplacer = null }) switch
        {
            { UnmatchedTokens: [var unknown, ..] } => throw Bad(
                text, $"'{unknown}' is not among its options: {string.Join(", ", options.Select(one => one.Name))}."),
            { Errors: [var error, ..] } => throw Bad(text, error.Message.ReplaceLineEndings("").Replace('\t', ' ')),
            var parsed => parsed,
        };
    }

    private static RefusalException Bad(string text, string why) =>
        RefusalException.BadOption("rule", $"\"{text}\" is not a rule.\n{why}");
}
