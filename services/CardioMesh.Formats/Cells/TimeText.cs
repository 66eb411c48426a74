using System.Buffers;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Cells;

internal enum TimeForm
{
    /// <summary>A bare number, whose unit the column decides.</summary>
    Number,

    /// <summary>Elapsed time in two fields, as in 12:30, or with its unit, as in 750 s.</summary>
    Minutes,

    /// <summary>Three fields, as in 1:12:30, which may be elapsed time or the time of day.</summary>
    Hours,

    /// <summary>A workbook's typed time, likewise.</summary>
    Typed,

    /// <summary>Certainly a time of day, because it has AM, PM or a date.</summary>
    Clock,
}

/// <summary>What one cell says about time, before the rest of its column is known.</summary>
/// <param name="Value">Seconds, unless it is a bare number.</param>
/// <param name="Zone">Seconds ahead of UTC. Null where the cell does not say.</param>
internal readonly record struct TimeReading(
    TimeForm Form, double Value, NumberForm Spelling = default, CalendarDay Day = default, int? Zone = null);

/// <summary>Reads a time in any of the forms that exports use.</summary>
internal static class TimeText
{
    private const int MaxLength = 64;

    private static readonly SearchValues<char> FieldLetters = SearchValues.Create("0123456789:.,");

    public static bool TryParse(Cell cell, out TimeReading time)
    {
        if (cell.Kind == CellKind.Text && NumberText.TryParse(cell.Text, out var number, out var spelling))
        {
            time = new(TimeForm.Number, number, spelling);
            return true;
        }

        time = cell.Kind switch
        {
            CellKind.Number => new(TimeForm.Number, cell.Number),
            CellKind.Duration => new(TimeForm.Typed, cell.Number),
            CellKind.Timestamp => new(
                TimeForm.Clock, cell.Number % 86_400_000 / 1000, Day: new CalendarDay((int)(cell.Number / 86_400_000))),
            _ => default,
        };
        return cell.Kind == CellKind.Text
            ? cell.Text.Length <= MaxLength && TryParse(cell.Text, out time)
            : !cell.IsEmpty;
    }

    /// <summary>Reads mm:ss:cc or h:mm:ss:cc, whose last field is a fraction of a second.</summary>
    public static bool TryParseHundredths(Cell cell, out TimeReading time)
    {
        var text = cell.Text;
        var colon = text.LastIndexOf(':');
        time = default;
        if (text.Length > MaxLength || text.Count(':') < 2
            || !TryParse($"{text[..colon]}.{text[(colon + 1)..]}", out time))
        {
            return false;
        }

        time = time with { Form = TimeForm.Minutes };
        return true;
    }

    /// <summary>The seconds after midnight that a device's header gives. Null where it is anything else.</summary>
    public static double? TimeOfDay(string text) =>
        TryParse(Cell.OfText(text), out var time) && time is { Form: not TimeForm.Number, Value: >= 0 and < 86_400 }
            ? time.Value
            : null;

    private static bool TryParse(ReadOnlySpan<char> text, out TimeReading time)
    {
        time = default;
        var colon = text.IndexOf(':');
        if (colon < 1)
        {
            // Finnish and older Italian settings write 0.05.30.
            return text is [.., '.', _, _, '.', _, _]
                ? TryParse(text.ToString().Replace('.', ':'), out time)
                : TryParseWithUnit(text, out time);
        }

        var start = text[..colon].LastIndexOfAnyExceptInRange('0', '9') + 1;
        var length = text[start..].IndexOfAnyExcept(FieldLetters) is >= 0 and var end ? end : text.Length - start;
        var before = text[..start];
        var after = text[(start + length)..].Trim();
        if (!TryParseFields(text.Slice(start, length), out var seconds, out var hasHours))
        {
            return false;
        }

        if (before is [] or ['-' or '−' or '+'] && after is [] or "s" or "min" or "h")
        {
            seconds *= after is "h" && !hasHours ? 60 : 1;
            time = new(hasHours ? TimeForm.Hours : TimeForm.Minutes, before is ['-' or '−'] ? -seconds : seconds);
            return true;
        }

        // As pandas writes a duration.
        if (before.EndsWith(" days ") && int.TryParse(before[..^6], out var days))
        {
            time = new(TimeForm.Minutes, 86_400.0 * days + seconds);
            return hasHours && after.IsEmpty;
        }

        seconds *= hasHours ? 1 : 60;
        if (after is ['A' or 'a' or 'P' or 'p', 'M' or 'm', ..] or ['A' or 'a' or 'P' or 'p', '.', 'M' or 'm', '.'])
        {
            seconds = seconds % 43_200 + (after[0] is 'P' or 'p' ? 43_200 : 0);
            after = after[1] == '.' ? [] : after[2..].Trim();
        }

        CalendarDay day = default;
        var isClock = TryParseZone(after, out var zone) && seconds <= 86_400
            && (before.IsEmpty || CalendarDay.TryParse(before.TrimEnd("Tt ,_\u00a0\u202f"), out day));
        time = new(TimeForm.Clock, seconds, Day: day, Zone: zone);
        return isClock;
    }

    private static bool TryParseWithUnit(ReadOnlySpan<char> text, out TimeReading time)
    {
        var number = text.TrimEnd("smin");
        var scale = text[number.Length..] switch { "s" => 1, "ms" => 0.001, "min" => 60, _ => 0 };
        var isTime = NumberText.TryParse(number.TrimEnd(), out var value, out var form)
            && form != NumberForm.DoubtfulComma;
        time = new(TimeForm.Minutes, value * scale);
        return isTime && scale > 0;
    }

    private static bool TryParseFields(ReadOnlySpan<char> text, out double seconds, out bool hasHours)
    {
        Span<Range> fields = stackalloc Range[5];
        var count = text.Split(fields, ':');
        (seconds, hasHours) = (0, count > 2);
        for (var i = 0; i < Math.Min(count, 3); i++)
        {
            var field = text[fields[i]];
            if (count > 4 || !NumberText.TryParse(field, out var value, out var form) || (i > 0 && value > 60)
                || (i < count - 1 && form != NumberForm.Unmarked))
            {
                return false;
            }

            seconds = 60 * seconds + value;
        }

        // h:mm:ss:ms. Two digits there might be frames or hundredths, so they are not read.
        if (count == 4)
        {
            if (text[fields[3]].Length != 3 || !int.TryParse(text[fields[3]], out var milliseconds))
            {
                return false;
            }

            seconds += milliseconds / 1000.0;
        }

        seconds = Math.Round(seconds, 7);
        return true;
    }

    private static bool TryParseZone(ReadOnlySpan<char> text, out int? seconds)
    {
        seconds = text.IsEmpty ? null : 0;
        if (text is [] or "Z" or "z" or "UTC" or "GMT" or "utc")
        {
            return true;
        }

        var minutes = 0;
        if (text is not ['+' or '-', _, _, .. var rest] || !int.TryParse(text[1..3], out var hours)
            || !(rest.IsEmpty || (int.TryParse(rest.TrimStart(':'), out minutes) && minutes is >= 0 and < 60)))
        {
            return false;
        }

        seconds = (text[0] == '-' ? -60 : 60) * (60 * hours + minutes);
        return true;
    }
}
