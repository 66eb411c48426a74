using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

/// <summary>A daily result in tables, for a report and for the terminal.</summary>
public static class DailyTables
{
    /// <summary>Those that have rows.</summary>
    public static IReadOnlyList<ReportTable> Of(AnalyzeDailyResponse result) =>
    [
        .. new[]
        {
            ReportTable.OfEstimates("Estimates", ("daily MNG", result.Mng), ("shifted to a PRTS", result.MngAsPrts)),
            Frequencies(result),
            Search(result),
            Activity(result),
            Walking(result),
        }.Where(table => table.Rows.Count > 0),
    ];

    private static ReportTable Frequencies(AnalyzeDailyResponse result) => new(
        $"Kept samples of {result.WindowCount:N0} windows of {result.Window} s",
        ["mHz", "kept", "input (g)", $"gain ({result.OutputUnit}/g)"],
        [
            .. result.Frequencies.Select(one => new[]
            {
                $"{1000 * one.Frequency:0.00}",
                $"{one.Count:N0}",
                one.HasGain ? $"{one.InputAmplitude:0.000}" : "-",
                one.HasGain ? MngTables.Digits(one.Gain, 4) : "-",
            }),
        ]);

    private static ReportTable Search(AnalyzeDailyResponse result) => new(
        "Window search",
        ["window (s)", "kept at each harmonic"],
        [.. result.WindowSearch.Select(trial => new[] { $"{trial.Window}", string.Join(' ', trial.Counts) })]);

    private static ReportTable Activity(AnalyzeDailyResponse result) => new(
        "Activity, in minutes",
        ["day", "recorded", "active", "under 3 METs", "3-6 METs", "over 6 METs", "walking", "bouts", "mean bout (s)"],
        [.. DaysOf(result).Select(each => Row(each.Name, each.Day))]);

    private static ReportTable Walking(AnalyzeDailyResponse result) => new(
        "Walking, in minutes",
        ["day", "under 3 METs", "3-6 METs", "over 6 METs"],
        [
            .. from each in DaysOf(result)
               let times = each.Day.WalkingIntensity
               where times is not null
               select new[] { each.Name, Minutes(times.Light), Minutes(times.Moderate), Minutes(times.Vigorous) },
        ]);

    private static IEnumerable<(string Name, DailyActivity Day)> DaysOf(AnalyzeDailyResponse result) =>
        result.Days.Select((day, index) => ($"{index + 1}", day))
            .Concat(result.Days.Count > 1 ? [("all", result.Activity)] : []);

    private static string[] Row(string name, DailyActivity day) =>
    [
        name,
        Minutes(day.RecordedTime),
        Minutes(day.ActiveTime),
        Minutes(day.Intensity?.Light),
        Minutes(day.Intensity?.Moderate),
        Minutes(day.Intensity?.Vigorous),
        Minutes(day.Walking?.TotalTime),
        day.Walking is null ? "-" : $"{day.Walking.Count:N0}",
        day.Walking?.Count > 0 ? $"{day.Walking.MeanLength:0}" : "-",
    ];

    private static string Minutes(double? seconds) => seconds is null ? "-" : $"{seconds / 60:N0}";
}
