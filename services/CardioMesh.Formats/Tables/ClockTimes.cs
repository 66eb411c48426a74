using CardioMesh.Core.Results;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>
/// The times of a column that are written with colons. Elapsed ones are kept; a clock's count from the first.
/// </summary>
/// <param name="isClock">Whether the header says that these are times of day.</param>
/// <param name="mayGuess">False where the user gave the unit.</param>
internal sealed class ClockTimes(ColumnLabel label, TimeUnit? unit, bool isClock, bool mayGuess, bool hasBreaths)
{
    /// <summary>Seconds. A first time from 04:00:00 on is a time of day rather than a test trimmed that late.</summary>
    public const double EarliestTimeOfDay = 4 * Hour;

    private const double Hour = 3600;
    private const double Day = 24 * Hour;

    private readonly SampleBuffer seconds = new();
    private readonly bool lacksSeconds = unit == TimeUnit.HoursAndMinutes || (isClock && unit != TimeUnit.Pattern);
    private TimeReading? first;
    private TimeReading previous;
    private double days;
    private double divisor = 1;
    private bool allWholeMinutes = true;

    /// <summary>Seconds after midnight at the first row, where these are times of day.</summary>
    public double? Start { get; private set; }

    /// <summary>Seconds after 1970 in UTC at the first row, where it has a date and a zone.</summary>
    public double? UnixStart => first is { Zone: { } zone, Day.DayFirst: > 0 and var day, Value: var time }
        ? (day - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber) * Day + time - zone
        : null;

    public bool IsLocal => first is { Zone: null, Day.IsKnown: true };

    public double this[int row] => Math.Round((seconds[row] - (Start ?? 0)) / divisor, 7);

    /// <summary>
    /// The seconds from one time of day to another, which may be a little earlier or on the next day.
    /// </summary>
    public static double Since(double start, double timeOfDay) =>
        Math.Round(timeOfDay - start + (timeOfDay < start - Day / 4 ? Day : 0), 7);

    public void Set(int row, TimeReading time, int rowNumber)
    {
        time = Repair(time);
        if (first is null)
        {
            first = time;
        }
        else if (time.Day.IsKnown && previous.Day.IsKnown)
        {
            days += time.Day.DaysSince(previous.Day) ?? throw Unreadable.Ambiguous(
                $"Row {rowNumber}: the date may have the day or the month first. Write dates as 2024-02-01.");
        }
        else if (previous.Value - time.Value > Day / 2 && previous.Value <= Day)
        {
            days++;
        }

        seconds[row] = days * Day + time.Value - ((time.Zone ?? 0) - (first.Value.Zone ?? 0));
        allWholeMinutes &= time.Value % 60 == 0;
        previous = time;
    }

    public bool IsZeroAt(int row) => first is { Day.IsKnown: false } && seconds[row] % Day == 0;

    public void KeepRows(int count) => seconds.Truncate(count);

    /// <param name="zone">The time zone that the user gave.</param>
    public void Settle(string? zone, Notices warnings)
    {
        if (first is { } start && (isClock || start.Form == TimeForm.Clock))
        {
            Start = start.Value;
        }
        else if (first is not null && mayGuess && Guess(first.Value) is { } doubt)
        {
            warnings.Check("TIME_GUESSED", $"Column '{label.Text}' is read as {doubt}.");
        }

        if (zone is not null && IsLocal)
        {
            LocalTimes.Straighten(seconds, first!.Value.Day, LocalTimes.ZoneNamed(zone));
        }
        else if (Start is not null && first is { Zone: null } && LocalTimes.FirstJump(seconds) is { } row)
        {
            warnings.Check(
                "DAYLIGHT_SAVING",
                $"Column '{label.Text}' jumps by an hour after {this[row - 1]} s, as when daylight saving starts or "
                + $"ends. If it did, {(IsLocal ? "add" : "export dates too, and add")} --time-zone, such as "
                + "Europe/Berlin.");
        }
    }

    public double SecondsOf(TimeReading time) =>
        Start is { } start && time.Form != TimeForm.Minutes ? Since(start, time.Value) : time.Value / divisor;

    private string? Guess(TimeReading start)
    {
        var (step, span) = (seconds.TypicalStep(), seconds[seconds.Length - 1] - start.Value);
        var otherwise = $"If not, add --map \"time={label.Name}:";
        if (start.Form == TimeForm.Minutes)
        {
            var mayBeClock = !hasBreaths && unit is null && start.Value is >= EarliestTimeOfDay / 60 and < Day / 60;
            return mayBeClock ? $"minutes and seconds rather than as the time of day. {otherwise}clock\"" : null;
        }

        // Nobody breathes once in several minutes, at uneven intervals or for hours on end.
        if (allWholeMinutes && hasBreaths && !lacksSeconds
            && (step >= 120 && span > 2 * Hour && seconds.Length > 20 || step >= 60 && HasUnevenSteps()))
        {
            divisor = 60;
            return $"minutes and seconds that a spreadsheet took for hours and minutes. {otherwise}hh:mm\"";
        }

        if (start.Value is >= EarliestTimeOfDay and < Day)
        {
            Start = start.Value;
            return $"the time of day, so 0 s is {TimeSpan.FromSeconds(start.Value):hh\\:mm\\:ss}";
        }

        return start.Value >= Hour ? $"elapsed time that starts at {start.Value} s. {otherwise}clock\"" : null;
    }

    private bool HasUnevenSteps() =>
        seconds.SortedSample(row => seconds[row + 1] - seconds[row]).Distinct().Count() > 3;

    private TimeReading Repair(TimeReading time) => time.Form switch
    {
        TimeForm.Minutes when lacksSeconds => time with { Form = TimeForm.Hours, Value = time.Value * 60 },

        // Excel takes mm:ss for hours and minutes, and so saves 24:05 as 24:05:00.
        TimeForm.Hours when previous.Form == TimeForm.Minutes && time.Value >= Day && time.Value % 60 == 0 =>
            time with { Form = TimeForm.Minutes, Value = time.Value / 60 },
        _ => time,
    };
}
