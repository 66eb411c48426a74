using System.Text.RegularExpressions;
using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Results;
using Google.Protobuf;

namespace CardioMesh.Analyses.Analyze;

/// <summary>The command that gives a response again, with all that was found in the data spelt out.</summary>
internal static partial class ExplicitCommand
{
    /// <param name="file">The words that name the file and say how to read it.</param>
    public static string Of(IAnalysisDefinition analysis, IEnumerable<string> file, IMessage response)
    {
        var options = WithoutDefaults(analysis.Options, (IMessage)ResultFields.Field(response, "options")!);
        var flags = analysis.Options.All.Where(option => option.IsSetIn(options)).SelectMany(option => option.IsSwitch
            ? [option.Flags[0]]
            : new[] { option.Flags[0], OptionText.Format(option.ValueIn(options)) });
        return $"cardiomesh {analysis.Info.Command} {string.Join(' ', file.Concat(flags).Select(Quoted))}";
    }

    /// <summary>Drops each option that completing the rest would put back as it was.</summary>
    private static IMessage WithoutDefaults(IOptionSet set, IMessage used)
    {
        var (complete, kept) = (set.Complete(used), used);
        foreach (var option in set.All.Reverse())
        {
            var fewer = kept.Descriptor.Parser.ParseFrom(kept.ToByteString());
            option.Field.Accessor.Clear(fewer);
            kept = CompletesTo(set, fewer, complete) ? fewer : kept;
        }

        return kept;
    }

    private static bool CompletesTo(IOptionSet set, IMessage options, IMessage complete)
    {
        try
        {
            return set.Complete(options).Equals(complete);
        }
        catch (RefusalException)
        {
            // The other options need the one that is missing.
            return false;
        }
    }

    private static string Quoted(string word) => PlainWord().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    [GeneratedRegex(@"\A[\w@%+=:,./-]+\z")]
    private static partial Regex PlainWord();
}
