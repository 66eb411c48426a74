using System.Buffers;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace CardioMesh.Formats.Cells;

/// <summary>What a number's spelling tells about its decimal mark.</summary>
internal enum NumberForm
{
    /// <summary>Nothing: a whole number, or a workbook's typed one.</summary>
    Unmarked,
    DecimalPoint,
    DecimalComma,

    /// <summary>Such as 1.234, which is read as a decimal but may mean 1234.</summary>
    DoubtfulPoint,

    /// <summary>Such as 1,234, likewise.</summary>
    DoubtfulComma,
}

/// <summary>Reads a finite number as any locale writes it.</summary>
internal static partial class NumberText
{
    // Up to here the digits and the power of ten are exact doubles, so one division rounds correctly.
    private const int MaxExactDigits = 15;
    private const int MaxLength = 64;

    private static readonly SearchValues<char> GroupMarks = SearchValues.Create(" '’\u00a0\u202f\u2009");

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    public static bool TryParse(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        var isNegative = text is ['-' or '−' or '–', ..];
        var digits = isNegative || text is ['+', ..] ? text[1..] : text;
        var isNumber = TryParseShort(digits, out value, out form) || TryParseLong(digits, out value, out form);
        value = isNegative ? -value : value;
        return isNumber;
    }

    /// <summary>Only a few digits with at most a minus and a mark, as in nearly every cell of a long file.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseUsual(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        var isNegative = text is ['-', ..];
        var isNumber = TryParseShort(isNegative ? text[1..] : text, out value, out form);
        value = isNegative ? -value : value;
        return isNumber;
    }

    // double.Parse takes several times as long.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryParseShort(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        (value, form) = (0, NumberForm.Unmarked);
        var (mantissa, mark) = (0L, -1);
        if (text.Length > MaxExactDigits)
        {
            return false;
        }

        for (var i = 0; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                mantissa = 10 * mantissa + (text[i] - '0');
            }
            else if (text[i] is '.' or ',' && mark < 0)
            {
                mark = i;
            }
            else
            {
                return false;
            }
        }

        if (mark < 0)
        {
            value = mantissa;
            return text.Length > 0;
        }

        var decimals = text.Length - mark - 1;
        var isDoubtful = decimals == 3 && mark is >= 1 and <= 3 && text[0] != '0';
        value = mantissa / PowersOfTen[decimals];
        form = text[mark] == '.'
            ? isDoubtful ? NumberForm.DoubtfulPoint : NumberForm.DecimalPoint
            : isDoubtful ? NumberForm.DoubtfulComma : NumberForm.DecimalComma;
        return text.Length > 1;
    }

    private static bool TryParseLong(ReadOnlySpan<char> text, out double value, out NumberForm form)
    {
        (value, form) = (0, NumberForm.Unmarked);
        if (text is [.. var percentage, '%'] && !percentage.Contains('%'))
        {
            return TryParseShort(percentage.TrimEnd(), out value, out form);
        }

        if (text.Length > MaxLength || text is not [(>= '0' and <= '9') or '.' or ',', ..] || text.Contains(':'))
        {
            return false;
        }

        var mark = text.LastIndexOfAny('.', ',');
        var isGrouped = text.ContainsAny(GroupMarks) || text.IndexOfAny('.', ',') != mark;
        if (isGrouped && !Grouped().IsMatch(text))
        {
            return false;
        }

        // A mark that occurs twice parts thousands, so the decimal mark would be the other one.
        var partsThousands = mark >= 0 && text.IndexOf(text[mark]) != mark;
        form = mark < 0 ? form
            : text[mark] == '.' != partsThousands ? NumberForm.DecimalPoint
            : NumberForm.DecimalComma;

        Span<char> plain = stackalloc char[MaxLength];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (i == mark && !partsThousands)
            {
                plain[length++] = '.';
            }
            else if (!isGrouped || char.IsAsciiDigit(text[i]))
            {
                plain[length++] = text[i];
            }
        }

        const NumberStyles Style = NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;
        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    [GeneratedRegex(@"^[1-9][0-9]{0,2}([ '’\u00a0\u202f\u2009.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
