using System.Text.RegularExpressions;
using CardioMesh.Core.Results;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.V1;

namespace CardioMesh.Formats.Tables;

/// <summary>Picks mass, height, age and sex out of the text around a table, and nothing else.</summary>
internal static partial class SubjectBlock
{
    public static SubjectAttributes Read(IReadOnlyList<TextRow> rows, Notices warnings)
    {
        var subject = new SubjectAttributes();
        foreach (var (index, row) in rows.Index())
        {
            // A row that names several attributes side by side has their values below it.
            var names = Array.ConvertAll(row.Labels, SubjectWords.IsAttribute);
            var isHeader = names.Zip(names.Skip(1)).Contains((true, true));
            for (var column = 0; column < row.Cells.Length; column++)
            {
                var parts = row[column].Split([':', '='], 2, StringSplitOptions.TrimEntries);
                string[] values = parts is [_, { Length: > 0 } inline] ? [inline]
                    : isHeader ? [rows.ElementAtOrDefault(index + 1)?[column] ?? ""]
                    : CellsAfter(row, column);
                Set(subject, ColumnLabel.Parse(parts[0]), values, warnings);
            }
        }

        return subject;
    }

    /// <summary>Sets the attribute that the label names, unless it is known already or no person's.</summary>
    /// <param name="cells">The value, and whatever follows it.</param>
    public static void Set(SubjectAttributes subject, ColumnLabel label, string[] cells, Notices warnings)
    {
        if (SubjectWords.AttributeOf(label) is not { } attribute || cells.Length == 0)
        {
            return;
        }

        var (amount, hasUnit) = Amount(attribute, label.Unit, cells);
        var centimetres = hasUnit || amount > 100 ? amount : Math.Round(100 * amount, 4);
        switch (attribute)
        {
            case SubjectAttribute.Sex when subject.Sex.Length == 0:
                subject.Sex = SubjectWords.SexOf(cells[0]);
                break;
            case SubjectAttribute.Group:
                subject.Group = cells[0];
                break;
            case SubjectAttribute.Age when !subject.HasAge && amount is > 0 and < 125:
                subject.Age = amount;
                break;
            case SubjectAttribute.Height when !subject.HasHeight && centimetres is > 40 and < 260:
                subject.Height = centimetres;
                break;
            case SubjectAttribute.Mass when !subject.HasMass && amount is > 2 and < 400:
                subject.Mass = amount;
                if (!hasUnit)
                {
                    warnings.Note("UNIT_GUESSED", $"The body mass of {amount} has no unit, and is read as kg.");
                }

                break;
        }
    }

    // A label in merged cells is followed by up to two empty ones.
    private static string[] CellsAfter(TextRow row, int column) =>
        [.. row.Cells.Skip(column + 1).Take(6).SkipWhile((cell, skipped) => cell.Length == 0 && skipped < 2)];

    private static (double Amount, bool HasUnit) Amount(SubjectAttribute attribute, string labelUnit, string[] cells)
    {
        // Of "156.2, lb, 71, kg" the metric amount is the one that was typed in.
        cells = cells is [_, _, _, var second, ..] && SubjectWords.Factor(attribute, second) == 1 ? cells[2..] : cells;
        var quantity = Quantity().Match(cells[0]);
        var unit = quantity.Groups["unit"].Length > 0 ? quantity.Groups["unit"].Value
            : cells is [_, var next, ..] && SubjectWords.Factor(attribute, next) is not null ? next
            : labelUnit;
        var factor = unit.Length == 0 ? 1 : SubjectWords.Factor(attribute, unit) ?? double.NaN;
        return NumberText.TryParse(quantity.Groups["number"].ValueSpan, out var number, out _)
            ? (Math.Round(number * factor, 4), unit.Length > 0)
            : (double.NaN, false);
    }

    [GeneratedRegex(@"^(?<number>[0-9]+([.,][0-9]+)?)\s*(?<unit>\p{L}*)\.?$")]
    private static partial Regex Quantity();
}
