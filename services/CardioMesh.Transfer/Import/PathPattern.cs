using System.Text.RegularExpressions;
using CardioMesh.Core;

namespace CardioMesh.Transfer.Import;

/// <summary>Says where a path names its subject and its visit, as in <c>{subject}/{visit}_*.csv</c>.</summary>
public sealed partial class PathPattern
{
    private readonly Regex regex;

    /// <param name="text">
    /// Has <c>{subject}</c>, and may have <c>{visit}</c>, <c>{source}</c> and <c>{site}</c>. A <c>*</c> stands for
    /// anything within a name, and <c>**/</c> for any folders.
    /// </param>
    public PathPattern(string text)
    {
        OptionCheck.Require(
            text.Contains("{subject}"), "pattern", "--pattern must have {subject}, as in {subject}/{visit}.csv.");
        var parts = Token().Split(text.Replace('\\', '/')).Select(part => part switch
        {
            "{subject}" or "{visit}" or "{source}" or "{site}" => $"(?<{part[1..^1]}>[^/]+?)",
            "{recording}" => "(?<visit>[^/]+?)",
            ['{', .., '}'] => throw RefusalException.BadOption(
                "pattern", $"--pattern has no {part}. Use {{subject}}, {{visit}}, {{source}} or {{site}}."),
            "**/" => "(?:.*/)?",
            "*" => "[^/]*",
            _ => Regex.Escape(part),
        });

        // A pattern that names no extension takes any.
        var extension = text[(text.LastIndexOfAny(['/', '}']) + 1)..].Contains('.') ? "" : @"(?:\.[^./]+)?";
        regex = new($@"\A{string.Concat(parts)}{extension}\z", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking);
        OptionCheck.Require(
            !text.Contains("}*") && !text.Contains("*{") && !text.Contains("}{"),
            "pattern",
            "--pattern needs a character between a name and what is beside it, as in {subject}_{visit}_*.csv.");
    }

    /// <summary>Null where the path does not fit. Without <c>{source}</c>, the file's name is its source.</summary>
    internal PathGuess? Match(string path) => regex.Match(path) is { Success: true, Groups: var found }
        ? new(
            found["subject"].Value,
            found["visit"].Success ? found["visit"].Value : "visit-1",
            StudyDesign.IdFrom(found["source"].Value is [_, ..] own ? own : Path.GetFileNameWithoutExtension(path)),
            found["site"].Value)
        : null;

    [GeneratedRegex(@"(\{[^{}]*\}|\*\*/|\*)")]
    private static partial Regex Token();
}
