using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>Collects a table's times, and turns them into seconds once they are all known.</summary>
internal sealed class TimeColumn(ColumnLabel label, TimeUnit? unit)
{
    private readonly ClockTimes clock = new(unit == TimeUnit.HoursAndMinutes, ColumnRoles.IsClock(label));
    private double scale = unit?.Seconds ?? 1;
    private double origin;

    /// <summary>The cells that are bare numbers.</summary>
    public NumberColumn Numbers { get; } = new();

    /// <summary>Seconds after midnight at time 0, where the times are those of a clock.</summary>
    public double? StartClock { get; private set; }

    public void Set(int row, in TimeReading time, int rowNumber)
    {
        if (time.Form == TimeForm.Number)
        {
            Numbers.Set(row, time.Value, time.Spelling, rowNumber);
        }
        else
        {
            clock.Set(row, time, rowNumber);
        }
    }

    /// <param name="channels">The table's standard channels, whose usual rates hint at a missing unit.</param>
    public SampleBuffer ToSeconds(int rows, IReadOnlySet<string> channels, List<string> warnings)
    {
        var seconds = Numbers.Values;
        clock.Settle(label, TimeUnitGuess.HasBreaths(channels), warnings);
        StartClock = clock.Start;
        if (Numbers.Count > 0)
        {
            ScaleNumbers(channels, warnings);
        }

        for (var row = 0; row < rows && (scale != 1 || origin != 0 || Numbers.Count < rows); row++)
        {
            seconds[row] = double.IsNaN(seconds[row]) ? clock[row] : SecondsOf(seconds[row]);
        }

        return seconds;
    }

    /// <summary>The seconds of a time outside the table, such as an event's. Call after <see cref="ToSeconds"/>.</summary>
    public double SecondsOf(in TimeReading time) => time.Form == TimeForm.Number ? SecondsOf(time.Value) : clock.SecondsOf(time);

    // A day's fraction is rarely stored to better than a millisecond, nor a Unix time to better than a microsecond.
    private double SecondsOf(double number) =>
        scale == TimeUnit.Day.Seconds ? Math.Round((number - origin) * scale, 3)
        : origin != 0 ? Math.Round((number - origin) * scale, 6)
        : Units.Scale(number, scale);

    private void ScaleNumbers(IReadOnlySet<string> channels, List<string> warnings)
    {
        var chosen = TimeUnitGuess.Choose(unit, Numbers.Values, channels);
        scale = chosen.Seconds!.Value;
        if (chosen != unit)
        {
            warnings.Add($"The numbers in column '{label.Text}' are read as {chosen.Name}. If not, add --map \"time={label.Name}:UNIT\".");
        }

        var first = Numbers.Values[0] * scale;
        var isDate = first > TimeUnitGuess.EarliestDate;
        if (isDate || (chosen == TimeUnit.Day && unit != chosen && first >= ClockTimes.EarliestTimeOfDay))
        {
            (origin, StartClock) = (Numbers.Values[0], double.IsFinite(first) ? Math.Round(first % 86_400, 3) : null);
        }
    }
}
