using System.Text.RegularExpressions;

namespace CardioMesh.Formats.Channels;

/// <summary>What a header says about the numbers in a time column.</summary>
/// <param name="Seconds">
/// The length of 1. Null for a pattern such as mm:ss, which says nothing about bare numbers.
/// </param>
internal sealed partial record TimeUnit(string Name, double? Seconds)
{
    public static TimeUnit Second { get; } = new("seconds", 1);

    public static TimeUnit Millisecond { get; } = new("milliseconds", 0.001);

    public static TimeUnit Microsecond { get; } = new("microseconds", 1e-6);

    public static TimeUnit Nanosecond { get; } = new("nanoseconds", 1e-9);

    public static TimeUnit Minute { get; } = new("minutes", 60);

    public static TimeUnit Day { get; } = new("Excel's fractions of a day", 86_400);

    public static TimeUnit Clock { get; } = new("clock time", null);

    public static TimeUnit HoursAndMinutes { get; } = new("hh:mm", null);

    public static TimeUnit Pattern { get; } = new("h:mm:ss", null);

    public static TimeUnit Hundredths { get; } = new("mm:ss:cc", null);

    public static TimeUnit? Of(string unit) => KeyOf(unit) switch
    {
        _ when double.TryParse(Ticks().Match(unit).Groups["rate"].ValueSpan, out var rate) && rate > 0 =>
            new($"ticks of 1/{rate} s", 1 / rate),

        // Not m/s, nor 1/min.
        _ when unit.Contains('/') && !unit.Contains(':') => null,
        "s" or "sec" or "secs" or "second" or "seconds" or "sek" or "sekunden" or "sekunder" or "seg" or "segundos"
            or "secondes" or "secondi" => Second,
        "ms" or "msec" or "millis" or "milliseconds" when !unit.Contains(':') => Millisecond,
        "us" or "usec" or "microseconds" => Microsecond,
        "ns" or "nanoseconds" => Nanosecond,
        "min" or "mins" or "mn" or "minute" or "minutes" or "minuten" or "minuti" or "minutos" or "minutter" => Minute,
        "h" or "hr" or "hrs" or "hour" or "hours" or "std" => new("hours", 3600),
        "d" or "day" or "days" => Day,
        "clock" or "utc" or "gmt" or "local" or "iso" or "iso8601" or "uhr" => Clock,
        "hhmm" or "hmm" or "hmin" => HoursAndMinutes,
        "mmss" or "hhmmss" => Pattern,
        _ when EndsInFraction().IsMatch(unit) => Hundredths,
        _ => Fields().IsMatch(unit) ? Pattern : null,
    };

    private static string KeyOf(string unit) =>
        string.Concat(Spelling.Words(unit).Where(word => word is not ("passed" or "elapsed" or "since" or "start")));

    [GeneratedRegex(@"^(s(ec)? ?/ ?(?<rate>[0-9.]+)|1/(?<rate>[0-9.]+) ?s(ec)?)$", RegexOptions.IgnoreCase)]
    private static partial Regex Ticks();

    [GeneratedRegex("^(h+:)?m+(in)?:s+(ec)?:(cc|cs|hh|hs|ms|zzz?|1/100)$", RegexOptions.IgnoreCase)]
    private static partial Regex EndsInFraction();

    [GeneratedRegex("(h|m|min|std):(m|s)", RegexOptions.IgnoreCase)]
    private static partial Regex Fields();
}
