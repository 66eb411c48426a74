using System.Text.RegularExpressions;
using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats;

/// <summary>Says which channel a column holds.</summary>
/// <param name="Channel">A channel's name, <c>time</c> or <c>marker</c>.</param>
/// <param name="Column">
/// The column's header, with or without its unit, or its number counted from 1. After a <c>*</c>, its last words.
/// </param>
/// <param name="Unit">The column's unit, in place of what the file says.</param>
public sealed partial record ColumnMap(string Channel, string Column, string? Unit = null)
{
    internal const string Time = "time";
    internal const string Marker = "marker";

    internal int? Number => int.TryParse(Column, out var number) ? number : null;

    /// <summary>Reads <c>CHANNEL=COLUMN[:UNIT]</c>.</summary>
    public static ColumnMap Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } name, { Length: > 0 } rest])
        {
            throw RefusalException.BadOption(
                "map", $"'{text}' is not CHANNEL=COLUMN[:UNIT]. Give one such as vo2=Oxygen:L/min.");
        }

        var channel = name.ToLowerInvariant();

        // A colon in brackets belongs to the header, as in "Time (mm:ss)".
        var colon = UnitColon().Match(rest) is { Success: true } match ? match.Index : -1;
        if (colon <= 0 || colon == rest.Length - 1)
        {
            return new ColumnMap(channel, rest);
        }

        var unit = rest[(colon + 1)..].Trim();
        var fits = channel == Time
            ? TimeUnit.Of(unit) is not null
            : StandardChannels.UnitOf(channel) is null || Units.Factor(unit, channel) is not null;
        return fits
            ? new ColumnMap(channel, rest[..colon].Trim(), unit)
            : throw RefusalException.BadOption(
                "map",
                $"'{unit}' is not a unit of {channel}. Give one such as {StandardChannels.UnitOf(channel) ?? "s"}.");
    }

    /// <summary>Reads several, of which no two may give the same channel.</summary>
    public static ColumnMap[] ParseAll(string[] texts)
    {
        var maps = Array.ConvertAll(texts, Parse);
        var counts = maps.Where(map => map.Channel != Marker).CountBy(map => map.Channel);
        return counts.FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw RefusalException.BadOption("map", $"{twice} is mapped more than once. Give it one column.")
            : maps;
    }

    public override string ToString() => Unit is null ? $"{Channel}={Column}" : $"{Channel}={Column}:{Unit}";

    internal bool Selects(ColumnLabel label, int number) =>
        Number is not null ? Number == number
        : Spelling.Key(Column) is { Length: > 0 } key
            && (key == Spelling.Key(label.Name) || key == Spelling.Key(label.Text)
                || (Column[0] == '*' && Spelling.Words(label.Name).AsSpan().EndsWith(Spelling.Words(Column))));

    [GeneratedRegex(@":(?![^(\[]*[)\]])")]
    private static partial Regex UnitColon();
}
