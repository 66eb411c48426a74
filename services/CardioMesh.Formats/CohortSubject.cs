using CardioMesh.Core;
using CardioMesh.Formats.Cells;
using CardioMesh.V1;

namespace CardioMesh.Formats;

/// <summary>One row of a cohort's list of subjects, and that subject's files.</summary>
/// <param name="Columns">
/// The row's other cells by header, in any letter case. Names and birth dates are left out.
/// </param>
/// <param name="Files">At least one path, in order of name, each for <see cref="SignalFile.Read"/>.</param>
public sealed record CohortSubject(
    string Id, SubjectAttributes Attributes, IReadOnlyDictionary<string, string> Columns, IReadOnlyList<string> Files)
{
    /// <summary>Empty where the list gives none.</summary>
    public string Site => Columns.GetValueOrDefault("site", "");

    /// <summary>
    /// The number under a header such as <c>first walk (s)</c>. Null where the column or the cell is missing.
    /// </summary>
    public double? Number(string header) =>
        Columns.GetValueOrDefault(header, "") is var text && Placeholders.Contains(text) ? null
        : NumberText.TryParse(text, out var value, out _) ? value
        : throw RefusalException.BadData(
            "BAD_COHORT",
            $"Subject {Id} has '{Unreadable.Excerpt(text)}' under '{header}'. Give a number, or leave it empty.");
}
