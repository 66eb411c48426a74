using System.Text.RegularExpressions;
using CardioMesh.V1;
using Google.Protobuf;
using Google.Protobuf.Reflection;

namespace CardioMesh.Analyses.Options;

/// <summary>
/// What one front end calls the options. The services name an option by its field, between backticks, which suits a
/// caller of the API as it is. File readers, and results that an earlier release stored, name it by its flag.
/// </summary>
/// <param name="terms">Each field or flag, with the word to put in its place.</param>
public sealed partial class Vocabulary(IEnumerable<(string Term, string Word)> terms)
{
    private ILookup<string, string> Words => field ??= terms.ToLookup(term => term.Term, term => term.Word);

    /// <summary>For a terminal.</summary>
    public static IEnumerable<(string, string)> Flags(IEnumerable<AnalysisOption> options) =>
        options.Select(option => (option.Name, option.Flags[0]));

    /// <summary>For a browser.</summary>
    public static IEnumerable<(string, string)> Labels(IEnumerable<AnalysisOption> options) =>
        from option in options
        from term in option.Flags.Append(option.Name)
        select (term, $"“{option.Label}”");

    public string Reword(string text) => text.Contains('`') || text.Contains("--")
        ? Term().Replace(text, term => Words[term.Value.Trim('`')].FirstOrDefault(term.Value))
        : text;

    /// <summary>Rewords the warnings at any depth, and the reasons for which recordings were left out.</summary>
    public T Reword<T>(T message)
        where T : IMessage
    {
        foreach (var field in message.Descriptor.Fields.InDeclarationOrder())
        {
            var isText = field.Name is "warnings" or "exclusion" || (message is Notice && field.Name is "text");
            switch (isText || field.FieldType == FieldType.Message ? field.Accessor.GetValue(message) : null)
            {
                case string text:
                    field.Accessor.SetValue(message, Reword(text));
                    break;
                case IList<string> texts:
                    texts.Index().ToList().ForEach(text => texts[text.Index] = Reword(text.Item));
                    break;
                case IEnumerable<IMessage> parts:
                    parts.ToList().ForEach(part => Reword(part));
                    break;
                case IMessage part:
                    Reword(part);
                    break;
            }
        }

        return message;
    }

    [GeneratedRegex(@"`[a-z0-9_]+`|(?<![\w-])--[a-z][a-z0-9-]*")]
    private static partial Regex Term();
}
