using CardioMesh.Core;

namespace CardioMesh.Fir;

/// <summary>Refusals of single options. Each takes the field's name, and words the message with the flag's.</summary>
internal static class OptionChecks
{
    /// <summary>The first choice is the default.</summary>
    public static string Choice(string field, string given, params string[] choices) =>
        given is "" ? choices[0]
        : choices.Contains(given) ? given
        : throw RefusalException.BadOption(
            field,
            $"'{given}' is not a choice of {Flag(field)}. Choose one of: {string.Join(", ", choices.Except([""]))}.");

    /// <summary>Passes an option that is not given.</summary>
    public static void Within(string field, bool isGiven, double value, double low, double high)
    {
        if (isGiven && !(value >= low && value <= high))
        {
            throw RefusalException.BadOption(field, $"{Flag(field)} is {value}. Give a number from {low} to {high}.");
        }
    }

    /// <summary>An option that would be ignored is refused, so that nobody believes it had an effect.</summary>
    public static void OnlyWith(string field, bool isGiven, bool applies, string what)
    {
        if (isGiven && !applies)
        {
            throw RefusalException.BadOption(
                field, $"{Flag(field)} applies only with {what}. Leave it out, or change that.");
        }
    }

    private static string Flag(string field) => $"--{field.Replace('_', '-')}";
}
