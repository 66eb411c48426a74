using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Cells;

/// <summary>
/// A date as a day number, in both readings of a form such as 01/02/2024. Only the days between two dates matter, so
/// the order rarely has to be known. Zero is a reading that is no date.
/// </summary>
internal readonly record struct CalendarDay(int DayFirst, int MonthFirst)
{
    private static readonly string[] Months =
    [
        "jan ene gen", "feb fev fév", "mar mär mrz", "apr avr abr", "may mai mag maj", "jun giu juin", "jul lug juil",
        "aug aou aoû ago", "sep set", "oct okt ott", "nov", "dec dez déc dic des",
    ];

    public CalendarDay(int day)
        : this(day, day)
    {
    }

    public bool IsKnown => this != default;

    public static CalendarDay Of(Cell cell) =>
        TryParse(cell.Text, out var day) ? day : TimeText.TryParse(cell, out var time) ? time.Day : default;

    public static bool TryParse(ReadOnlySpan<char> text, out CalendarDay day)
    {
        day = default;
        Span<Range> fields = stackalloc Range[5];
        var count = text.SplitAny(fields, "-/., ", StringSplitOptions.RemoveEmptyEntries);
        if (count == 4 && char.IsLetter(text[0]))
        {
            // The day of the week.
            fields = fields[1..];
        }
        else if (count != 3)
        {
            return false;
        }

        var (first, second, third) = (Field(text[fields[0]]), Field(text[fields[1]]), Field(text[fields[2]]));
        var year = text[fields[2]].Length == 2 ? 2000 + third : third;
        day = text[fields[0]].Length == 4 && first > 12 ? new(DayNumber(first, second, third))
            : char.IsLetter(text[fields[0]][0]) ? new(DayNumber(year, first, second))
            : char.IsLetter(text[fields[1]][0]) ? new(DayNumber(year, second, first))
            : new(DayNumber(year, second, first), DayNumber(year, first, second));
        return day.IsKnown;
    }

    /// <summary>Null where the two readings disagree and neither is simply the next day.</summary>
    public int? DaysSince(CalendarDay earlier)
    {
        int? dayFirst = DayFirst > 0 && earlier.DayFirst > 0 ? DayFirst - earlier.DayFirst : null;
        int? monthFirst = MonthFirst > 0 && earlier.MonthFirst > 0 ? MonthFirst - earlier.MonthFirst : null;
        return dayFirst is null || monthFirst is null || dayFirst == monthFirst ? dayFirst ?? monthFirst
            : dayFirst == 1 || monthFirst == 1 ? 1
            : null;
    }

    private static int Field(ReadOnlySpan<char> text)
    {
        if (int.TryParse(text, out var number))
        {
            return number;
        }

        for (var month = 0; month < Months.Length; month++)
        {
            foreach (var name in Months[month].AsSpan().Split(' '))
            {
                if (text.StartsWith(Months[month].AsSpan(name), StringComparison.OrdinalIgnoreCase))
                {
                    return month + 1;
                }
            }
        }

        return 0;
    }

    private static int DayNumber(int year, int month, int day) =>
        year is > 1 and <= 9999 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber
            : 0;
}
