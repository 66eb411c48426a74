using CardioMesh.Core.Results;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// Decides whether 1,234 is a little over one or a little over a thousand, once the whole table is known.
/// </summary>
/// <param name="given">The decimal mark that the user gave.</param>
internal sealed class DecimalMarks(char? separator, char? given, Notices warnings)
{
    private static readonly Mark Point = new('.', "point", NumberForm.DecimalPoint, NumberForm.DoubtfulPoint);
    private static readonly Mark Comma = new(',', "comma", NumberForm.DecimalComma, NumberForm.DoubtfulComma);

    /// <returns>Whether there was anything to decide.</returns>
    public bool Settle(List<(ColumnLabel Label, NumberColumn Numbers)> columns)
    {
        var isOpen = columns.Exists(column => column.Numbers.Has(Point.Doubtful) || column.Numbers.Has(Comma.Doubtful));
        Settle(columns, Point, Comma);
        Settle(columns, Comma, Point);
        return isOpen;
    }

    private static string FirstDoubt(ColumnLabel label, NumberColumn numbers, Mark mark) =>
        $"Row {numbers.FirstDoubt.RowNumber}, column '{label.Text}': "
        + $"{numbers.FirstDoubt.Value:F3}".Replace('.', mark.Symbol);

    /// <summary>Null where the column's size says nothing.</summary>
    private static bool? HasThousands(ColumnLabel label, NumberColumn numbers, Mark mark)
    {
        if (numbers.StraddlesThousand(mark.Doubtful))
        {
            return true;
        }

        if (Synonyms.ChannelOf(label) is not { } channel || Units.Factor(label.Unit, channel) is not { } factor)
        {
            return null;
        }

        var median = factor * numbers.TypicalOf(mark.Doubtful);
        var fitsAsThousands = Magnitudes.IsPlausible(channel, 1000 * median);
        return fitsAsThousands == Magnitudes.IsPlausible(channel, median) ? null : fitsAsThousands;
    }

    private void Settle(List<(ColumnLabel Label, NumberColumn Numbers)> columns, Mark mark, Mark other)
    {
        var doubtful = columns.FindAll(column => column.Numbers.Has(mark.Doubtful));
        if (doubtful.Count == 0)
        {
            return;
        }

        var partsThousands = given is not null
            ? given != mark.Symbol
            : !IsDecimalSomewhere(mark) && (IsDecimalSomewhere(other) || Guess(doubtful, mark, other));
        foreach (var (label, numbers) in doubtful)
        {
            // In a table pasted together from two locales, a column's own numbers know best.
            var isMarked = numbers.Has(mark.Decimal) != numbers.Has(other.Decimal);
            var byMarks = isMarked ? numbers.Has(other.Decimal) : partsThousands;
            var bySize = given is null ? HasThousands(label, numbers, mark) : null;
            if (given is null ? byMarks && bySize != false : partsThousands)
            {
                numbers.TakeAsThousands(mark.Doubtful);
            }
            else if (bySize == true && !isMarked && (mark == Comma || separator != ','))
            {
                warnings.Check(
                    "DECIMAL_GUESSED",
                    $"{FirstDoubt(label, numbers, mark)} is read as a decimal, like the table's other numbers, "
                    + "but its size suggests thousands. Check that column.");
            }
        }

        bool IsDecimalSomewhere(Mark candidate) => columns.Exists(column => column.Numbers.Has(candidate.Decimal));
    }

    private bool Guess(List<(ColumnLabel Label, NumberColumn Numbers)> doubtful, Mark mark, Mark other)
    {
        var verdicts = doubtful.Select(column => HasThousands(column.Label, column.Numbers, mark));
        var verdict = verdicts.FirstOrDefault(known => known is not null);
        if (mark == Point && (verdict != true || separator == ','))
        {
            return false;
        }

        var (label, numbers) = doubtful[0];
        var (cell, value) = (FirstDoubt(label, numbers, mark), numbers.FirstDoubt.Value);
        if (verdict is null && separator != ';')
        {
            throw Unreadable.Ambiguous(
                $"{cell} may be {value} or {value * 1000:F0}, and no other number tells which. "
                + "Add --decimal comma or --decimal point.");
        }

        warnings.Check(
            "DECIMAL_GUESSED",
            verdict == true
            ? $"{cell} and the like are read as thousands, going by their size. If not, add --decimal {mark.Name}."
            : $"{cell} and the like are read as decimals. If they are thousands, add --decimal {other.Name}.");
        return verdict == true;
    }

    private sealed record Mark(char Symbol, string Name, NumberForm Decimal, NumberForm Doubtful);
}
