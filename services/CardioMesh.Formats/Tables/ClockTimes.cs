using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;

namespace CardioMesh.Formats.Tables;

/// <summary>The times of a column that are written with colons. Elapsed ones are kept; a clock's count from the first.</summary>
/// <param name="lacksSeconds">Whether the header says that 12:30 is hours and minutes.</param>
/// <param name="isClock">Whether the header says that these are times of day.</param>
internal sealed class ClockTimes(bool lacksSeconds, bool isClock)
{
    /// <summary>Seconds. A first time from 04:00:00 on is a time of day rather than a test trimmed that late.</summary>
    public const double EarliestTimeOfDay = 4 * 3600;

    private const double Day = 86_400;

    private readonly SampleBuffer seconds = new();
    private TimeReading? first;
    private TimeReading previous;
    private double days;
    private double divisor = 1;
    private bool allWholeMinutes = true;

    /// <summary>Seconds after midnight at the first row, where these are times of day.</summary>
    public double? Start { get; private set; }

    public double this[int row] => Math.Round((seconds[row] - (Start ?? 0)) / divisor, 7);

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

        seconds[row] = days * Day + time.Value - (time.Zone - first.Value.Zone);
        allWholeMinutes &= time.Value % 60 == 0;
        previous = time;
    }

    public void Settle(ColumnLabel label, bool hasBreaths, List<string> warnings)
    {
        if (first is not { } start)
        {
            return;
        }

        if (start.Form is TimeForm.Typed or TimeForm.Hours && allWholeMinutes && hasBreaths && !isClock && !lacksSeconds
            && seconds.TypicalStep() is >= 120 and var step && seconds[seconds.Length - 1] - start.Value > Math.Max(2 * 3600, 20 * step))
        {
            divisor = 60;
            warnings.Add($"Column '{label.Text}' is read as minutes and seconds that a spreadsheet took for hours and minutes.");
        }
        else if (isClock || start.Form == TimeForm.Clock)
        {
            Start = start.Value;
        }
        else if (start.Form != TimeForm.Minutes && start.Value is >= EarliestTimeOfDay and < Day)
        {
            Start = start.Value;
            warnings.Add($"Column '{label.Text}' is read as the time of day, so 0 s is {TimeSpan.FromSeconds(start.Value):hh\\:mm\\:ss}.");
        }
        else if (start.Form != TimeForm.Minutes && start.Value >= 3600)
        {
            warnings.Add(
                $"Column '{label.Text}' starts at {start.Value} s, and is read as elapsed time. "
                + $"If it is the time of day, add --map \"time={label.Name}:clock\".");
        }
    }

    public double SecondsOf(TimeReading time) =>
        Start is { } start && time.Form != TimeForm.Minutes ? Since(start, time.Value) : time.Value / divisor;

    /// <summary>The seconds from one time of day to another, which may be a little earlier or on the next day.</summary>
    public static double Since(double start, double timeOfDay) =>
        Math.Round(timeOfDay - start + (timeOfDay < start - Day / 4 ? Day : 0), 7);

    private TimeReading Repair(TimeReading time) => time.Form switch
    {
        TimeForm.Minutes when lacksSeconds || isClock => time with { Form = TimeForm.Hours, Value = time.Value * 60 },

        // Excel takes mm:ss for hours and minutes, and so saves 24:05 as 24:05:00.
        TimeForm.Hours when previous.Form == TimeForm.Minutes && time.Value >= Day && time.Value % 60 == 0 =>
            time with { Form = TimeForm.Minutes, Value = time.Value / 60 },
        _ => time,
    };
}
