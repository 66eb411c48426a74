using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Options;

/// <summary>Each takes a field's name in the proto, and refuses with its name on the command line.</summary>
internal static class OptionChecks
{
    public static string Flag(string field) => $"--{field.Replace('_', '-')}";

    /// <summary>The first choice is the default.</summary>
    public static string Choice(string field, string given, params string[] choices)
    {
        Require(
            given is "" || choices.Contains(given),
            field,
            $"'{given}' is not a choice of {Flag(field)}. Choose one of: {string.Join(", ", choices)}.");
        return given is "" ? choices[0] : given;
    }

    public static double Within(string field, double value, double low = 0, double high = SignalValidation.MaxSeconds)
    {
        Require(value >= low && value <= high, field, $"{Flag(field)} is {value}. Give a number from {low} to {high}.");
        return value;
    }

    public static void Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            throw RefusalException.BadOption(field, message);
        }
    }
}
