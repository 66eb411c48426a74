using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>Counts seconds by activity and intensity, and bouts of walking.</summary>
internal static class ActivityTally
{
    public static DailyActivity Of(Day day, DailyChannels channels, double threshold)
    {
        var (acceleration, vo2) = (day.Of(channels.Input), day.Of(channels.Output));
        var cadence = channels.Cadence is null ? null : day.Of(channels.Cadence);
        return new DailyActivity
        {
            RecordedTime = acceleration.Count(double.IsFinite),
            ActiveTime = acceleration.Count(value => value > threshold),
            Intensity = Intensity(second => double.IsFinite(acceleration[second])),
            ActiveIntensity = Intensity(second => acceleration[second] > threshold),
            Walking = cadence is null ? null : Walking(cadence),
            WalkingIntensity = cadence is null ? null : Intensity(second => cadence[second] > 0),
        };

        IntensityTimes? Intensity(Func<int, bool> counts)
        {
            if (channels.OneMet is not { } oneMet)
            {
                return null;
            }

            var mets = vo2.Where((_, second) => counts(second)).Select(value => value / oneMet);
            return new IntensityTimes
            {
                Light = mets.Count(value => value < 3),
                Moderate = mets.Count(value => value is >= 3 and <= 6),
                Vigorous = mets.Count(value => value > 6),
            };
        }
    }

    /// <summary>Each part is summed over the days that have it.</summary>
    public static DailyActivity Sum(IReadOnlyList<DailyActivity> days) => new()
    {
        RecordedTime = days.Sum(day => day.RecordedTime),
        ActiveTime = days.Sum(day => day.ActiveTime),
        Intensity = Sum([.. days.Select(day => day.Intensity).OfType<IntensityTimes>()]),
        ActiveIntensity = Sum([.. days.Select(day => day.ActiveIntensity).OfType<IntensityTimes>()]),

        // Days that were tallied without it would make the sum too small.
        WalkingIntensity = days.Any(day => day is { Walking: not null, Intensity: not null, WalkingIntensity: null })
            ? null
            : Sum([.. days.Select(day => day.WalkingIntensity).OfType<IntensityTimes>()]),
        Walking = days.Select(day => day.Walking).OfType<WalkingBouts>().ToList() is [_, ..] all
            ? Bouts(all.Sum(one => one.Count), all.Sum(one => one.TotalTime), all.Max(one => one.Longest))
            : null,
    };

    private static IntensityTimes? Sum(List<IntensityTimes> days) => days.Count == 0 ? null : new()
    {
        Light = days.Sum(day => day.Light),
        Moderate = days.Sum(day => day.Moderate),
        Vigorous = days.Sum(day => day.Vigorous),
    };

    private static WalkingBouts Walking(double[] cadence)
    {
        var (count, total, longest, run) = (0, 0, 0, 0);
        foreach (var steps in cadence)
        {
            run = steps > 0 ? run + 1 : 0;
            (count, total, longest) = (count + (run == 1 ? 1 : 0), total + Math.Sign(run), Math.Max(longest, run));
        }

        return Bouts(count, total, longest);
    }

    private static WalkingBouts Bouts(long count, double total, double longest) =>
        new() { Count = count, TotalTime = total, MeanLength = count > 0 ? total / count : 0, Longest = longest };
}
