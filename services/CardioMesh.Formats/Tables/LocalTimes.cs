using CardioMesh.Core;
using CardioMesh.Formats.Cells;
using CardioMesh.Formats.Channels;
using NodaTime;

namespace CardioMesh.Formats.Tables;

/// <summary>A wall clock's times, which jump when daylight saving starts or ends.</summary>
internal static class LocalTimes
{
    private const int Hour = 3600, Day = 24 * Hour;

    public static DateTimeZone ZoneNamed(string name)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        return zones.Ids.FirstOrDefault(id => id.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } known
            ? zones[known]
            : throw RefusalException.BadOption(
                "time-zone", $"'{name}' is not a time zone. Give one such as Europe/Berlin or America/Toronto.");
    }

    /// <summary>Turns a start in UTC into the time of day where the file was recorded.</summary>
    public static void SetStartClock(RawRecording recording, ReadOptions options)
    {
        if (options.TimeZone is { } zone && recording.UnixStart is { } start and > 0 and < 1e10)
        {
            var offset = ZoneNamed(zone).GetUtcOffset(Instant.FromUnixTimeSeconds((long)start));
            recording.StartClock = Math.Round((start + offset.Seconds + Day) % Day, 3);
            recording.Uses |= OptionUses.TimeZone;
        }
    }

    /// <summary>The first row at which the time gains or loses one hour, on the hour and at night.</summary>
    /// <param name="seconds">From the first row's midnight.</param>
    public static int? FirstJump(SampleBuffer seconds)
    {
        var slack = Math.Max(3 * (seconds.TypicalStep() ?? 0), 2);
        for (var row = 1; row < seconds.Length && slack < Hour / 2; row++)
        {
            var step = seconds[row] - seconds[row - 1];
            if (Math.Abs(Math.Abs(step) - Hour) <= slack && seconds[row] % Hour <= slack
                && (seconds[row] + Hour) % Day <= 5 * Hour + slack)
            {
                return row;
            }
        }

        return null;
    }

    /// <summary>Takes the zone's jumps out, so that the times keep to the first row's clock.</summary>
    /// <param name="firstDay">Where it may have the day or the month first, the reading with a jump is taken.</param>
    public static void Straighten(SampleBuffer seconds, CalendarDay firstDay, DateTimeZone zone)
    {
        var jumps = new[] { firstDay.DayFirst, firstDay.MonthFirst }.Where(day => day > 0)
            .Select(day => JumpsIn(zone, day, seconds[0], seconds[seconds.Length - 1]))
            .MaxBy(found => found.Count)!;
        var (next, gained, previous) = (0, 0.0, double.NaN);
        for (var row = 0; row < seconds.Length; row++)
        {
            var written = seconds[row];
            var (at, by) = next < jumps.Count ? jumps[next] : (double.PositiveInfinity, 0);
            var fallsBack = by < 0 && previous >= at + by && written < previous + by / 2.0;
            if (written >= at || fallsBack)
            {
                // A record that starts in a repeated hour, and leaves it without going back, started after the jump.
                gained += by < 0 && written >= at && seconds[0] >= at + by ? 0 : by;
                next++;
            }

            (seconds[row], previous) = (written - gained, double.IsNaN(written) ? previous : written);
        }
    }

    /// <summary>Each with the time that the clock shows as it jumps, and the seconds that it gains.</summary>
    private static List<(double At, int By)> JumpsIn(DateTimeZone zone, int dayNumber, double first, double last)
    {
        var midnight = (dayNumber - DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber) * (long)Day;
        if (Math.Abs(midnight) > 1e10 || !(Math.Abs(last - first) < 1e8 && Math.Abs(first) < 1e8))
        {
            return [];
        }

        var intervals = zone.GetZoneIntervals(
            Instant.FromUnixTimeSeconds(midnight + (long)first - Day),
            Instant.FromUnixTimeSeconds(midnight + (long)Math.Max(first, last) + Day)).ToList();
        return
        [
            .. from pair in intervals.Zip(intervals.Skip(1))
               let at = (double)pair.Second.Start.ToUnixTimeSeconds() + pair.First.WallOffset.Seconds - midnight
               where at > first
               select (at, pair.Second.WallOffset.Seconds - pair.First.WallOffset.Seconds),
        ];
    }
}
