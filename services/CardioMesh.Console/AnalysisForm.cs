using CardioMesh.V1;

namespace CardioMesh.Web;

/// <summary>
/// An analysis as a form. Its fields are its command's options, so that both read and explain them alike.
/// </summary>
/// <param name="Command">As it is typed, such as <c>kinetics</c>.</param>
/// <param name="Parse">From options as they are typed to a rule for a closed recording. It refuses bad ones.</param>
public sealed record AnalysisForm(
    string Command, string Description, IReadOnlyList<AnalysisField> Fields, Func<IEnumerable<string>, Rule> Parse)
{
    /// <summary>The name of the form's input that holds the chosen command.</summary>
    internal const string Choice = "analysis";

    /// <summary>The rule that a form asks for, or null where no analysis is chosen.</summary>
    /// <param name="read">The text of an input, by its name.</param>
    internal static Rule? Read(IEnumerable<AnalysisForm> forms, Func<string, string> read) =>
        forms.FirstOrDefault(form => form.Command == read(Choice)) is { } chosen
            ? chosen.Parse(chosen.Fields.SelectMany(field => field.Words(read(chosen.InputOf(field)).Trim())))
            : null;

    internal string InputOf(AnalysisField field) => Command + field.Flag;
}

/// <param name="Flag">Such as <c>--onset</c>.</param>
/// <param name="Hint">What to type, such as <c>SECONDS</c>. Null for a flag that takes no value.</param>
public sealed record AnalysisField(string Flag, string? Hint, string Help)
{
    /// <summary>One word with its flag, so that what was typed can never pass for another option.</summary>
    internal string[] Words(string typed) => typed == "" ? [] : [Hint is null ? Flag : $"{Flag}={typed}"];
}
