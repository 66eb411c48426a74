using System.Text.RegularExpressions;

namespace CardioMesh.Formats.Channels;

/// <summary>A column's header, taken apart.</summary>
/// <param name="Unit">Empty where the file gives none.</param>
internal sealed partial record ColumnLabel(string Name, string Unit)
{
    private const int MaxLength = 100;

    /// <summary>The name as the synonyms spell it, without the gas conditions BTPS and STPD.</summary>
    public string Key { get; } = string.Concat(Spelling.Words(Name).Where(word => !IsGasCondition(word)));

    /// <summary>The source, where a table tells several sensors apart.</summary>
    public string Source { get; init; } = "";

    public string Text => Unit.Length > 0 ? $"{Name} ({Unit})" : Name;

    public bool IsStpd => Text.Contains("stpd", StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// Reads forms such as <c>VO2 (L/min)</c>, <c>VO2 [L/min]</c>, <c>VO2 L/min</c> and <c>time_s</c>.
    /// </summary>
    /// <param name="unitBelow">The cell of the unit row, where there is one.</param>
    public static ColumnLabel Parse(string header, string unitBelow = "")
    {
        var text = Tidy(FormulaGuard.Remove(header));
        text = text.Contains("(/") ? PathAfterUnit().Replace(text, "").TrimEnd() : text;
        var unit = Tidy(unitBelow);
        unit = OpeningBracket(unit) == 0 ? unit[1..^1].Trim() : unit;
        unit = unit.Trim('-', '.', '–').Length == 0 ? "" : unit;
        if (OpeningBracket(text) is > 0 and var open && text[(open + 1)..^1].Trim() is var inner
            && !IsGasCondition(Spelling.Key(inner)) && (unit.Length == 0 || Units.IsKnown(inner)))
        {
            unit = unit.Length > 0 || inner.Trim('-').Length == 0 ? unit : inner;
            return new(text[..open].TrimEnd(' ', '_', ','), unit);
        }

        var whole = new ColumnLabel(text, unit);
        return unit.Length > 0 ? whole : SplitBareUnit(text) ?? whole;
    }

    // Only where name and unit agree: "speed_rpm" is not a speed, and "vo2/kg" has no unit.
    private static ColumnLabel? SplitBareUnit(string text)
    {
        for (var i = 1; i < text.Length - 1; i++)
        {
            if (text[i] is ' ' or '_' or ',' or '/' or '.' or '-' or '(' or '['
                && new ColumnLabel(text[..i], text[(i + 1)..].Trim().Replace("in ", "")) is var label
                && label.Unit.Length > 0
                && (ColumnRoles.TimeRank(label) is not null || Synonyms.ChannelOf(label) is not null))
            {
                return label;
            }
        }

        return null;
    }

    private static bool IsGasCondition(string word) => word is "btps" or "stpd";

    private static string Tidy(string text) =>
        string.Join(' ', string.Concat(Spelling.Truncate(text, MaxLength).Select(Spelling.Narrow))
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    /// <summary>The place of the bracket that the text's last character closes, or -1.</summary>
    private static int OpeningBracket(string text)
    {
        var depth = 0;
        for (var i = text.Length - 1; i >= 0; i--)
        {
            depth += text[i] switch { ')' or ']' => 1, '(' or '[' => -1, _ => 0 };
            if (depth <= 0)
            {
                return i < text.Length - 1 ? i : -1;
            }
        }

        return -1;
    }

    // As in "heart_rate [bpm](/api/datatype/19/)", but not "Rf (/min)".
    [GeneratedRegex(@"(?<=[\])] ?)\(/[^()]*\)$|\(/[^()]*/\)$")]
    private static partial Regex PathAfterUnit();
}
