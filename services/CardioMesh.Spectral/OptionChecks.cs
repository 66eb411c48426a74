using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Spectral;

/// <summary>Refuses an option by its field's name. One that was not given always passes.</summary>
internal static class OptionChecks
{
    public static void Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            throw RefusalException.BadOption(field, message);
        }
    }

    public static void Within(string field, bool given, double value, double low, double high, string unit) =>
        Require(
            !given || (value >= low && value <= high),
            field,
            $"--{field.Replace('_', '-')} is {value}. Give {low:#,0.#########} to {high:#,0} {unit}.");

    public static void WholeWithin(string field, bool given, double value, double low, double high, string unit)
    {
        Within(field, given, value, low, high, unit);
        Require(!given || double.IsInteger(value), field, $"--{field} is {value}. Give a whole number of {unit}.");
    }

    public static void Time(string field, bool given, double value) =>
        Within(field, given, value, -SignalValidation.MaxSeconds, SignalValidation.MaxSeconds, "seconds");
}
