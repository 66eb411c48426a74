using CardioMesh.Core.Results;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using CardioMesh.Formats.Grids;

namespace CardioMesh.Formats.Tables;

/// <summary>Collects a table's times, and turns them into seconds once they are all known.</summary>
internal sealed class TimeColumn
{
    private readonly ColumnLabel label;
    private readonly TimeUnit? unit;
    private readonly bool unitIsGiven;
    private readonly TimeUnitGuess guess;
    private readonly ClockTimes clock;
    private readonly string? zone;
    private double scale;
    private double origin;

    public TimeColumn(TableHeader header, ReadOptions options)
    {
        var given = options.TimeMap?.Unit;
        var channels = header.Columns.Select(column => Synonyms.ChannelOf(column.Label)).OfType<string>();
        label = header.TimeLabel;
        unit = given is null ? ColumnRoles.TimeUnitOf(label) : TimeUnit.Of(given);
        (unitIsGiven, zone) = (given is not null, options.TimeZone);
        scale = unit?.Seconds ?? 1;
        guess = new TimeUnitGuess([.. channels, .. options.Maps.Select(map => map.Channel)]);

        // Carts print the day of the test beside elapsed times; monitors print it beside the time of day.
        var isClock = unitIsGiven
            ? unit == TimeUnit.Clock
            : ColumnRoles.IsClock(label) || (header.DateColumn >= 0 && !guess.HasBreaths && unit?.Seconds is null);
        clock = new ClockTimes(label, unit, isClock, mayGuess: !unitIsGiven, guess.HasBreaths);
    }

    /// <summary>The cells that are bare numbers.</summary>
    public NumberColumn Numbers { get; } = new();

    /// <summary>Seconds after midnight at time 0, where the times are those of a clock.</summary>
    public double? StartClock { get; private set; }

    /// <summary>Seconds after 1970 in UTC at time 0, where the times say.</summary>
    public double? UnixStart { get; private set; }

    /// <summary>Whether the times are a wall clock's, with their dates.</summary>
    public bool IsLocal => clock.IsLocal;

    public bool TryParse(Cell cell, out TimeReading time) =>
        (unit == TimeUnit.Hundredths && TimeText.TryParseHundredths(cell, out time))
        || TimeText.TryParse(cell, out time);

    /// <summary>A row's time before <see cref="ToSeconds"/>, with nothing guessed.</summary>
    public double RoughlyAt(int row) => double.IsNaN(Numbers.Values[row]) ? clock[row] : Numbers.Values[row] * scale;

    /// <summary>The number of rows at the end whose time is written as zero, after later ones.</summary>
    public int CountPadding(int rows)
    {
        const double AlmostMidnight = 86_390;
        var kept = rows;
        while (kept > 0 && (Numbers.Values[kept - 1] == 0 || clock.IsZeroAt(kept - 1)))
        {
            kept--;
        }

        return kept > 0 && RoughlyAt(kept - 1) is > 0 and var last && last % 86_400 < AlmostMidnight ? rows - kept : 0;
    }

    public void KeepRows(int count)
    {
        Numbers.KeepRows(count);
        clock.KeepRows(count);
    }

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

    public SampleBuffer ToSeconds(int rows, Notices warnings)
    {
        var seconds = Numbers.Values;
        clock.Settle(zone, warnings);
        (StartClock, UnixStart) = (clock.Start, clock.UnixStart);
        if (Numbers.Count > 0)
        {
            ChooseScale(warnings);
        }

        for (var row = 0; row < rows && (scale != 1 || origin != 0 || Numbers.Count < rows); row++)
        {
            seconds[row] = double.IsNaN(seconds[row]) ? clock[row] : SecondsOf(seconds[row]);
        }

        return seconds;
    }

    /// <summary>
    /// The seconds of a time outside the table, such as an event's. Call after <see cref="ToSeconds"/>.
    /// </summary>
    public double SecondsOf(in TimeReading time) =>
        time.Form == TimeForm.Number ? SecondsOf(time.Value) : clock.SecondsOf(time);

    // A day's fraction is rarely stored to better than a millisecond, nor a Unix time to better than a microsecond.
    private double SecondsOf(double number) =>
        scale == TimeUnit.Day.Seconds ? Math.Round((number - origin) * scale, 3)
        : origin != 0 ? Math.Round((number - origin) * scale, 6)
        : Units.Scale(number, scale);

    private void ChooseScale(Notices warnings)
    {
        var chosen = unitIsGiven && unit is { Seconds: not null } ? unit : guess.Choose(unit, Numbers.Values);
        scale = chosen.Seconds!.Value;
        if (chosen != unit)
        {
            warnings.Note(
                "UNIT_GUESSED",
                $"The numbers in column '{label.Text}' are read as {chosen.Name}. If not, "
                + $"add --map \"time={label.Name}:UNIT\".");
        }

        if (chosen == TimeUnit.Minute && TimeUnitGuess.LooksLikeMinutesAndSeconds(Numbers.Values))
        {
            warnings.Check(
                "TIME_GUESSED",
                $"Column '{label.Text}' is read as decimal minutes, but never passes .59. If 1.30 is 90 s, "
                + "write it as 1:30.");
        }

        var first = Numbers.Values[0] * scale;
        if (first > TimeUnitGuess.EarliestDate
            || (chosen == TimeUnit.Day && unit != chosen && first >= ClockTimes.EarliestTimeOfDay))
        {
            (origin, StartClock) = (Numbers.Values[0], double.IsFinite(first) ? Math.Round(first % 86_400, 3) : null);
            UnixStart = chosen == TimeUnit.Day ? null : first;
        }
    }
}
