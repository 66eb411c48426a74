using CardioMesh.Core.Results;
using CardioMesh.Core.Statistics;
using CardioMesh.Spectral.Gains;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>MNG from the mean kept amplitudes, with a jackknife interval over groups of windows.</summary>
internal static class DailyGain
{
    /// <summary>With fewer kept samples at a frequency, their scatter says too little.</summary>
    private const int FewestForInterval = 3;

    public static void AddTo(AnalyzeDailyResponse response, WindowTally tally, Notices notices)
    {
        var band = new Band(tally.Length, tally.Numbers, Band.Daily);
        var (inputs, outputs) = tally.Means();
        if (WhyNoMng(tally, band, response.Options) is { } obstacle)
        {
            notices.Check("NO_MNG", $"There is no MNG: {obstacle}");
            return;
        }

        if (band.FirstGain(inputs, outputs) < 1e-9)
        {
            notices.Check("NO_MNG", $"There is no MNG: '{response.Options.Output}' does not vary. Check `output`.");
            return;
        }

        response.Band.Add(band.Describe(inputs, outputs));
        var (mng, fewest) = (band.Mng(inputs, outputs), tally.Counts.Min());
        var without = tally.UsedGroups.Select(group => tally.Means(group))
            .Select(means => band.Mng(means.Inputs, means.Outputs))
            .ToList();
        var centre = without.Average();
        var variance = (without.Count - 1) * without.Average(one => (one - centre) * (one - centre));
        var error = fewest >= FewestForInterval ? Math.Sqrt(variance) : double.NaN;
        response.Mng = Estimates.Of(mng, error, Math.Min(without.Count, fewest) - 1, "%");
        response.Mng.ClearP();
        if (response.Mng.HasLow)
        {
            notices.Note(
                "DAILY_BIAS", "Daily MNG tends to lie above that of a PRTS. The interval does not cover that bias.");
        }
        else
        {
            notices.DoNotUse(
                "TOO_FEW_WINDOWS",
                $"One frequency rests on only {fewest} of the windows, so MNG has no interval and means "
                + "little. Add days.");
        }
    }

    private static string? WhyNoMng(WindowTally tally, Band band, DailyOptions options)
    {
        var empty = band.Frequencies.Zip(tally.Counts)
            .Where(one => one.Second == 0)
            .Select(one => $"{1000 * one.First:0.#}")
            .ToList();
        var remedy = options.SearchWindow ? "Add days." : "Add days, or try `search_window`.";
        return (band.Frequencies[0] > Band.Daily[0], band.Frequencies[^1] < Band.Daily[^1] - 1e-12) switch
        {
            _ when tally.WindowCount == 0 =>
                $"no {tally.Length} s of both channels are free of gaps. Check the data and `max_gap`.",
            _ when empty.Count > 0 =>
                $"no window had over {options.Threshold} g at {string.Join(", ", empty)} mHz. {remedy}",
            (true, _) when options.SearchWindow =>
                $"the longest full window, {tally.Length} s, is too short to reach 2.2 mHz. {remedy}",
            (true, _) => $"a window of {tally.Length} s is too short to reach 2.2 mHz. Use `window` 500 or more.",
            (_, true) => $"a window of {tally.Length} s has no harmonic from 8.8 to 10 mHz. Use a multiple of 100 s.",
            _ => null,
        };
    }
}
