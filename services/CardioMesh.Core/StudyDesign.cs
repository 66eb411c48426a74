using System.Text;
using System.Text.RegularExpressions;
using CardioMesh.V1;

namespace CardioMesh.Core;

/// <summary>A study's visits, and the ids that people's names for things become.</summary>
public static partial class StudyDesign
{
    private const int MaxIdLength = 63;

    public static StudyVisit? FindVisit(this Study study, string id) =>
        study.Visits.FirstOrDefault(visit => visit.Id == id);

    public static string TitleOfVisit(this Study study, string id) =>
        study.FindVisit(id) is { DisplayName: not "" and var title } ? title : id;

    /// <summary>For sorting. A recording that is none of the study's visits comes after them.</summary>
    public static int PlaceOfVisit(this Study study, string id) =>
        study.Visits.TakeWhile(visit => visit.Id != id).Count();

    /// <summary>
    /// "Week 12" becomes <c>Week-12</c>. Empty where the text has no Latin letter or digit. Another letter is kept as
    /// its number, so that names which differ only in such letters stay apart.
    /// </summary>
    public static string IdFrom(string text)
    {
        var spelt = string.Concat(text.EnumerateRunes()
            .Select(rune => rune.IsAscii || !Rune.IsLetterOrDigit(rune) ? $"{rune}" : $"u{rune.Value:x}"));
        var id = text.Any(char.IsAsciiLetterOrDigit) ? Unfit().Replace(spelt, "-").Trim('-', '.', '_') : "";
        return id[..Math.Min(id.Length, MaxIdLength)];
    }

    [GeneratedRegex("[^A-Za-z0-9._]+")]
    private static partial Regex Unfit();
}
