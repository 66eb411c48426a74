namespace CardioMesh.Core;

/// <summary>
/// Refuses an option. A message names a field between backticks, which each front end replaces by its flag or label.
/// </summary>
public static class OptionCheck
{
    public static void Require(bool holds, string field, string message)
    {
        if (!holds)
        {
            throw RefusalException.BadOption(field, message);
        }
    }

    public static void Within(string field, double value, double low, double high, string unit = "") => Require(
        value >= low && value <= high,
        field,
        $"`{field}` is {value}. Give a number from {Number(low)} to {$"{Number(high)} {unit}".TrimEnd()}.");

    public static void WholeWithin(string field, double value, double low, double high, string unit = "")
    {
        Within(field, value, low, high, unit);
        Require(double.IsInteger(value), field, $"`{field}` is {value}. Give a whole number.");
    }

    public static void OneOf(string field, string value, IReadOnlyList<string> choices) => Require(
        choices.Contains(value),
        field,
        $"'{value}' is not a choice of `{field}`. Choose one of: {string.Join(", ", choices)}.");

    private static string Number(double value) =>
        value.ToString(Math.Abs(value) is 0 or (>= 1e-6 and < 1e10) ? "#,0.##########" : "0.##e0", null);
}
