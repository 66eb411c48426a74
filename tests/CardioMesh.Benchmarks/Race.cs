namespace CardioMesh.Benchmarks;

/// <summary>
/// Times two pieces of work in one run: both warmed up, then alternated, the medians compared. It counts processor
/// time, so a second thread gains nothing and a busy machine costs little. Give each side work of 0.1 s or more.
/// </summary>
internal static class Race
{
    /// <returns>How many times as fast as the baseline ours is.</returns>
    public static double Run(string what, Action ours, Func<TimeSpan> baseline, int rounds = 5, int warmUps = 2)
    {
        var times = Enumerable.Range(0, warmUps + rounds)
            .Select(_ => (Ours: Time(ours), Baseline: baseline()))
            .ToList()[warmUps..];
        var (mine, theirs) = (Median(times.Select(time => time.Ours)), Median(times.Select(time => time.Baseline)));
        Console.WriteLine(
            $"{what}: {mine.TotalMilliseconds:F1} ms against {theirs.TotalMilliseconds:F1} ms, "
            + $"{theirs / mine:F2} times as fast");
        return theirs / mine;
    }

    public static TimeSpan Time(Action work)
    {
        var before = Environment.CpuUsage.TotalTime;
        work();
        return Environment.CpuUsage.TotalTime - before;
    }

    private static TimeSpan Median(IEnumerable<TimeSpan> times)
    {
        var sorted = times.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
