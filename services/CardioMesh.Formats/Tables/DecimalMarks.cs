using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Decides whether 1,234 is a little over one or a little over a thousand, once the whole table is known.</summary>
internal static class DecimalMarks
{
    private static readonly Mark Point = new('.', "point", NumberForm.DecimalPoint, NumberForm.DoubtfulPoint);
    private static readonly Mark Comma = new(',', "comma", NumberForm.DecimalComma, NumberForm.DoubtfulComma);

    public static void Settle(
        IReadOnlyList<(ColumnLabel Label, NumberColumn Numbers)> columns, char? separator, char? given, List<string> warnings)
    {
        foreach (var (mark, other) in (ReadOnlySpan<(Mark, Mark)>)[(Point, Comma), (Comma, Point)])
        {
            var doubtful = columns.Where(column => column.Numbers.Has(mark.Doubtful)).ToList();
            if (doubtful.Count == 0)
            {
                continue;
            }

            var partsThousands = given is not null ? given != mark.Symbol
                : columns.Any(column => column.Numbers.Has(mark.Decimal)) ? false
                : columns.Any(column => column.Numbers.Has(other.Decimal)) || Guess(doubtful, mark, other, separator, warnings);
            foreach (var (_, numbers) in doubtful)
            {
                // In a table pasted together from two locales, a column's own numbers know best.
                if (partsThousands || (given is null && numbers.Has(other.Decimal) && !numbers.Has(mark.Decimal)))
                {
                    numbers.TakeAsThousands(mark.Doubtful);
                }
            }
        }
    }

    private static bool Guess(
        List<(ColumnLabel Label, NumberColumn Numbers)> doubtful, Mark mark, Mark other, char? separator, List<string> warnings)
    {
        var verdict = doubtful.Select(column => PartsThousands(column.Label, column.Numbers, mark)).FirstOrDefault(v => v is not null);
        if (verdict != true && mark == Point)
        {
            return false;
        }

        var (label, numbers) = doubtful[0];
        var (row, value) = numbers.FirstDoubt;
        var cell = $"Row {row}, column '{label.Text}': {$"{value:F3}".Replace('.', mark.Symbol)}";
        if (verdict is null && separator != ';')
        {
            throw Unreadable.Ambiguous(
                $"{cell} may be {value} or {value * 1000:F0}, and no other number tells which. "
                + "Add --decimal comma or --decimal point.");
        }

        warnings.Add(verdict == true
            ? $"{cell} and the like are read as thousands, going by their size. If not, add --decimal {mark.Name}."
            : $"{cell} and the like are read as decimals. If they are thousands, add --decimal {other.Name}.");
        return verdict == true;
    }

    private static bool? PartsThousands(ColumnLabel label, NumberColumn numbers, Mark mark)
    {
        if (numbers.StraddlesThousand(mark.Doubtful))
        {
            return true;
        }

        if (Synonyms.ChannelOf(label) is not { } channel || numbers.Values.Typical() * Units.Factor(label.Unit, channel) is not { } median)
        {
            return null;
        }

        var fitsAsThousands = Magnitudes.IsPlausible(channel, 1000 * median);
        return fitsAsThousands == Magnitudes.IsPlausible(channel, median) ? null : fitsAsThousands;
    }

    private sealed record Mark(char Symbol, string Name, NumberForm Decimal, NumberForm Doubtful);
}
