using System.CommandLine;
using CardioMesh.Analyses;
using CardioMesh.Analyses.Options;
using CardioMesh.Analyses.Prediction;
using CardioMesh.Core;
using Google.Protobuf;

namespace CardioMesh.Cli;

/// <summary>An option set as flags. One that is not given stays unset, so defaults live in the set alone.</summary>
internal sealed class OptionFlags(IOptionSet set, Func<AnalysisOption, bool>? isOffered = null)
{
    private readonly List<Flag> flags = [.. set.All.Where(isOffered ?? (_ => true)).Select(one => new Flag(one, set))];

    public IEnumerable<Option> All => flags;

    /// <summary>Names a field by this command's flag, or else by the flag of an analysis that has it.</summary>
    public static Vocabulary VocabularyOf(ParseResult? parsed) => new(TermsOf(parsed));

    /// <exception cref="RefusalException">No data could satisfy the options.</exception>
    public IMessage Read(ParseResult parsed)
    {
        var options = Parse(parsed);
        set.Validate(options);
        return options;
    }

    public IMessage Parse(ParseResult parsed) => set.Parse(option =>
        flags.Find(flag => flag.Option == option) is { } flag && parsed.GetResult(flag) is { Implicit: false } given
            ? string.Join(',', given.Tokens.Select(token => token.Value))
            : null);

    // An iterator, so that no other analysis's options are built until a message needs them.
    private static IEnumerable<(string, string)> TermsOf(ParseResult? parsed)
    {
        var own = (parsed?.CommandResult.Command.Options ?? [])
            .Select(flag => ((flag as Flag)?.Option.Name ?? flag.Name[2..].Replace('-', '_'), flag.Name));
        var sets = AnalysisCatalog.Default.All.Select(analysis => analysis.Options).Append(TrainingOptionSet.Instance);
        foreach (var term in own.Concat(Vocabulary.Flags(sets.SelectMany(one => one.All))))
        {
            yield return term;
        }

        yield return ("trigger", "--when");
    }

    private sealed class Flag : Option<string>
    {
        public Flag(AnalysisOption option, IOptionSet set)
            : base(option.Flags[0], [.. option.Flags.Skip(1)])
        {
            (Option, Required, HelpName) = (option, option.IsRequired, OptionText.Syntax(option));
            Description = new Vocabulary(Vocabulary.Flags(set.All)).Reword(option.Help)
                + (option.Parts.Count > 0 && option.Unit is not "" ? $" In {option.Unit}." : "")
                + (option.DefaultText is "" ? "" : $" Default: {option.DefaultText}.");
            Arity = option.IsSwitch ? ArgumentArity.Zero
                : option.Field.IsRepeated || option.Parts.Count > 0 ? ArgumentArity.OneOrMore
                : ArgumentArity.ExactlyOne;
            CustomParser = _ => "";
        }

        public AnalysisOption Option { get; }
    }
}
