using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Transfer.Import;

/// <summary>Ids, each empty where the path does not say.</summary>
internal sealed record PathGuess(string Subject, string Visit, string Source, string Site);

/// <summary>Reads whose file it is, and of which visit and device, from the names of a file and its folders.</summary>
/// <param name="root">The name of the folder that holds them all, which may be one subject's.</param>
/// <param name="isKnown">Whether a subject has this id.</param>
internal sealed partial class PathGuesser(Study study, string root, Func<string, bool> isKnown)
{
    private const string WordStart = @"(?<![\p{L}\d])", WordEnd = @"(?![\p{L}\d])";

    private static readonly char[] Separators = ['-', '_', ' ', '.'];

    /// <summary>Longest first, so that "post 2" is not taken for "post".</summary>
    private readonly List<(string Id, Regex Pattern)> visits =
    [
        .. from visit in study.Visits
           from name in new[] { visit.Id, visit.DisplayName }
           where Word().IsMatch(name)
           orderby name.Length descending
           select (visit.Id, PatternOf(name)),
    ];

    public PathGuess Guess(string path)
    {
        var parts = path.Split('/');
        List<string> folders = [.. parts[..^1].Reverse(), root];
        var site = study.Sites.FirstOrDefault(id => folders.Contains(id, StringComparer.OrdinalIgnoreCase)) ?? "";
        folders.RemoveAll(folder => folder.Equals(site, StringComparison.OrdinalIgnoreCase));

        // The visit's words are taken out first, so that its number is not mistaken for a subject's.
        List<(string Before, string After)> names =
            [.. folders.Prepend(Path.GetFileNameWithoutExtension(parts[^1])).Select(name => (name, ""))];
        var visit = TakeVisit(names);
        var (before, after) = (Split(names[0].Before), Split(names[0].After));
        var candidates = names.Skip(1)
            .Select(folder => (Id: folder.Before, Others: Join(names[0].Before, names[0].After)))
            .ToList();
        var isRootLast = folders.Contains(root) ? 1 : 0;
        candidates.Insert(candidates.Count - isRootLast, (before.Id, Join(before.Others, names[0].After)));
        if (Likelihood(after.Id) > 0)
        {
            candidates.Insert(candidates.Count - isRootLast, (after.Id, Join(names[0].Before, after.Others)));
        }

        var (subject, rest) = candidates.Select(each => (Id: StudyDesign.IdFrom(each.Id), each.Others))
            .OrderByDescending(each => each.Id is "" ? -1 : Likelihood(each.Id))
            .First();
        var isInOwnFolder = rest == names[0].Before;
        return (visit, study.Visits) switch
        {
            (not "", _) => new(subject, visit, StudyDesign.IdFrom(rest), site),
            (_, [var only]) => new(subject, only.Id, StudyDesign.IdFrom(rest), site),

            // As in a cohort folder, where each of a subject's files is a recording.
            _ when isInOwnFolder && !Device().IsMatch(rest) => new(subject, StudyDesign.IdFrom(rest), "", site),
            (_, var listed) => new(subject, listed is [] ? "visit-1" : "", StudyDesign.IdFrom(rest), site),
        };
    }

    /// <summary>Matches the name whatever its case, separators and leading zeros.</summary>
    private static Regex PatternOf(string name)
    {
        var words = Word().Matches(name)
            .Select(word => char.IsAsciiDigit(word.Value[0]) ? $"0*{word.Value.TrimStart('0')}" : word.Value);
        return new($"{WordStart}(?=[\\p{{L}}\\d]){string.Join("[-_ .]*", words)}{WordEnd}", RegexOptions.IgnoreCase);
    }

    private static string Join(string first, string second) => $"{first}-{second}".Trim(Separators);

    /// <summary>"p01_cart" is the subject p01 and the rest, but "p01-b" is all a subject.</summary>
    private (string Id, string Others) Split(string name) =>
        !isKnown(name) && IdThenWords().Match(name) is { Success: true } match
            ? (match.Groups[1].Value, match.Groups[2].Value)
            : (name, "");

    private int Likelihood(string subject) =>
        isKnown(subject) ? 3 : UsualSubject().IsMatch(subject) ? 2 : subject.Any(char.IsAsciiDigit) ? 1 : 0;

    /// <summary>One of the study's visits, or else words that usually name one. The name is split there.</summary>
    private string TakeVisit(List<(string Before, string After)> names)
    {
        var ofStudy =
            from name in names.Index()
            from visit in visits
            select (name.Index, visit.Id, Match: visit.Pattern.Match(name.Item.Before));
        var usual =
            from name in names.Index()
            let match = UsualVisit().Match(name.Item.Before)
            select (name.Index, Id: StudyDesign.IdFrom(match.Value).ToLowerInvariant(), Match: match);
        if (ofStudy.Concat(usual).FirstOrDefault(found => found.Match.Success) is not (var at, var id, { } words))
        {
            return "";
        }

        var whole = names[at].Before;
        names[at] = (whole[..words.Index].Trim(Separators), whole[(words.Index + words.Length)..].Trim(Separators));
        return id;
    }

    [GeneratedRegex(@"\p{L}+|[0-9]+")]
    private static partial Regex Word();

    [GeneratedRegex(
        WordStart + @"((visit|session|ses|day|week|month|v)[-_ ]?\d+|pre|post|baseline|follow[-_ ]?up)" + WordEnd,
        RegexOptions.IgnoreCase)]
    private static partial Regex UsualVisit();

    [GeneratedRegex(@"\A(subject|participant|[a-z]{0,3})[-_]?\d{1,5}([-_]?[a-z])?\z", RegexOptions.IgnoreCase)]
    private static partial Regex UsualSubject();

    [GeneratedRegex(@"\A(.*?\d[a-z]?)[-_ ]+(\p{L}{3,}.*)\z", RegexOptions.IgnoreCase)]
    private static partial Regex IdThenWords();

    [GeneratedRegex(@"\A(cart|ergo(meter)?|bike|treadmill|watch|shirt|nirs|cuff|ecg)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
