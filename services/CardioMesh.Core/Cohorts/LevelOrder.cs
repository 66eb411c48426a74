using System.Text.RegularExpressions;

namespace CardioMesh.Core.Cohorts;

public static partial class LevelOrder
{
    /// <summary>The order that names suggest: "pre" before "post", and "week 2" before "week 10".</summary>
    public static IOrderedEnumerable<T> ThenByTime<T>(this IOrderedEnumerable<T> levels, Func<T, string> name) => levels
        .ThenBy(level => Earlier().IsMatch(name(level)) ? 0 : Later().IsMatch(name(level)) ? 2 : 1)
        .ThenBy(level => Digits().Replace(name(level), number => number.Value.PadLeft(9, '0')), StringComparer.Ordinal);

    [GeneratedRegex(@"(?<![a-z])(pre|before|baseline)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Earlier();

    [GeneratedRegex(@"(?<![a-z])(post|after)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Later();

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();
}
