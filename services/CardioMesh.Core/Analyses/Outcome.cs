using System.Text.RegularExpressions;

namespace CardioMesh.Core.Analyses;

/// <summary>A finding that a paper would report.</summary>
/// <param name="Path">A <see cref="Results.ResultPath"/> that means the same in every result.</param>
/// <param name="Title">Its plain name. That of a number without an interval ends with its unit.</param>
/// <param name="IsMain">Whether it is what the analysis is run for.</param>
public sealed partial record Outcome(string Path, string Title, bool IsMain = false)
{
    public static IReadOnlyList<Outcome> OfSubject { get; } =
        [new("subject.mass", "Mass (kg)"), new("subject.age", "Age (years)"), new("subject.height", "Height (cm)")];

    /// <summary>A path that is no outcome's is spelt out, as in "First order mean response time".</summary>
    public static string TitleOf(string path, IEnumerable<Outcome> known) =>
        known.Concat(OfSubject).FirstOrDefault(outcome => outcome.Path == path)?.Title ?? SpeltOut(path);

    private static string SpeltOut(string path)
    {
        var steps = Step().Matches(path).Skip(1).ToList();
        var names = steps.Where(step => !step.Groups["item"].Success || step == steps[^1]).Select(WordsOf);
        var items =
            from step in steps
            let item = step.Groups["item"].Value
            where item is not ("" or "0")
            select int.TryParse(item, out var index)
                ? $", {WordsOf(step).TrimEnd('s')} {index + 1L}"
                : $", {item.Replace('=', ' ').Replace(",", ", ")}";
        return string.Join(' ', names) + string.Concat(items) is [var first, .. var rest]
            ? char.ToUpperInvariant(first) + rest
            : path;

        static string WordsOf(Match step) => WordBreak().Replace(step.Groups["name"].Value, " ").ToLowerInvariant();
    }

    [GeneratedRegex(@"(?<name>\w+)(\[(?<item>[^\]]*)\])?")]
    private static partial Regex Step();

    [GeneratedRegex("_|(?<=[a-z0-9])(?=[A-Z])")]
    private static partial Regex WordBreak();
}
