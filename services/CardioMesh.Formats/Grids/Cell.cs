using System.Globalization;

namespace CardioMesh.Formats.Grids;

internal enum CellKind
{
    Empty,
    Text,
    Number,

    /// <summary>A workbook's time without a date.</summary>
    Duration,

    /// <summary>A workbook's date and time.</summary>
    Timestamp,
}

/// <summary>
/// One cell, valid until its grid moves on. Text files have only text; workbooks also have typed cells.
/// </summary>
internal readonly ref struct Cell
{
    private Cell(CellKind kind, ReadOnlySpan<char> text, double number)
    {
        Kind = kind;
        Text = text;
        Number = number;
    }

    public CellKind Kind { get; }

    public ReadOnlySpan<char> Text { get; }

    /// <summary>The number, a duration's seconds, or a timestamp's milliseconds since the year 1.</summary>
    public double Number { get; }

    public bool IsEmpty => Kind == CellKind.Empty;

    public static Cell OfText(ReadOnlySpan<char> text) =>
        text.Trim() is { IsEmpty: false } trimmed ? new(CellKind.Text, trimmed, 0) : default;

    /// <summary>A cell from a workbook's number, time, boolean or text.</summary>
    public static Cell Of(object? value) => value switch
    {
        null => default,
        double number when double.IsFinite(number) => new(CellKind.Number, [], number),
        int number => new(CellKind.Number, [], number),
        bool flag => new(CellKind.Number, [], flag ? 1 : 0),
        TimeSpan duration => new(CellKind.Duration, [], Math.Round(duration.TotalSeconds, 3)),

        // A time without a date shows as a day at the start of one of Excel's two calendars.
        DateTime { Year: <= 1900 } time => Of(time - new DateTime(1899, 12, time is { Year: 1899, Day: 30 } ? 30 : 31)),
        DateTime { Year: 1904 } time => Of(time - new DateTime(1904, 1, 1)),
        DateTime time => new(CellKind.Timestamp, [], time.Ticks / TimeSpan.TicksPerMillisecond),
        _ => OfText(Convert.ToString(value, CultureInfo.InvariantCulture)),
    };

    public override string ToString() => Kind switch
    {
        CellKind.Number => Number.ToString(CultureInfo.InvariantCulture),
        CellKind.Duration => FormattableString.Invariant(
            $"{Math.Floor(Number / 3600)}:{Math.Floor(Number / 60 % 60):00}:{Number % 60:00.###}"),
        CellKind.Timestamp => DateTime.MinValue.AddMilliseconds(Number).ToString("s", CultureInfo.InvariantCulture),
        _ => Text.ToString(),
    };
}
