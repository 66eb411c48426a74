using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>
/// The last rise of VO2 to its peak, without earlier bouts and without the quick rise from rest. In that rise VCO2 lags
/// VO2, which would pass for a threshold.
/// </summary>
internal sealed class Climb
{
    private const double SmoothingReach = 45;

    /// <summary>Shares of the peak: a fall that parts two bouts, and a rise in a minute that is no ramp's.</summary>
    private const double FallBetweenBouts = 0.15, AbruptRise = 0.25;

    /// <summary>Less than this share of the peak, or of the last work rate, is a drift.</summary>
    private const double LeastRise = 0.1;

    /// <summary>The slow component after a severe step can add this share, at a constant work rate.</summary>
    private const double LargestDrift = 0.25;

    private const double LeastSeconds = 120;

    private Climb(Series bins, double start, double end, Series? work)
    {
        (Start, End, Work) = (start, end, work);
        var within = bins.Between(start, end);

        // Sorting is the simplest way to make a rising curve never fall, so that each VO2 has one time.
        double[] times = [start, .. within.Times.Where(time => time > start && time < end), end];
        var smooth = times.Select(time => StraightLine.Smooth(within.Count > 0 ? within : bins, time, SmoothingReach));
        Trend = bins with { Times = times, Values = [.. smooth.Order()] };
    }

    public double Start { get; }

    /// <summary>The end of exercise.</summary>
    public double End { get; }

    /// <summary>The work rate, if one rises over the climb.</summary>
    public Series? Work { get; }

    public Series Trend { get; }

    public double LowestVo2 => Trend.Values[0];

    public double HighestVo2 => Trend.Values[^1];

    /// <summary>Whether there is enough of it to read a threshold from.</summary>
    public bool IsIncremental =>
        End - Start >= LeastSeconds && LowestVo2 < (1 - (Work is null ? LargestDrift : LeastRise)) * HighestVo2;

    /// <param name="workRates">The best first.</param>
    public static Climb Find(Series bins, PeakWindow peak, IEnumerable<Series> workRates)
    {
        double[] smooth = [.. bins.Times.Select(time => StraightLine.Smooth(bins, time, SmoothingReach / 2))];
        var top = Math.Max(Interpolation.CountUpTo(bins.Times, peak.Middle) - 1, 0);
        var lowest = top;
        for (var i = top; i >= 0 && smooth[i] < smooth[lowest] + FallBetweenBouts * peak.Mean; i--)
        {
            lowest = smooth[i] < smooth[lowest] ? i : lowest;
        }

        var minuteBefore = Resampler.Linear.At(bins.Times, smooth, [.. bins.Times.Select(time => time - 60)]);
        var start = Enumerable.Range(lowest, top - lowest + 1)
            .Where(i => smooth[i] - Math.Max(minuteBefore[i], smooth[lowest]) > AbruptRise * peak.Mean)
            .Select(i => Math.Min(bins.Times[i] + 30, peak.Middle))
            .LastOrDefault(bins.Times[lowest]);

        var nearPeak = Enumerable.Range(top, bins.Count - top).TakeWhile(i => smooth[i] > 0.9 * peak.Mean);
        var end =
            Math.Max(peak.To, nearPeak.Where(i => smooth[i] > 0.98 * peak.Mean).Max(i => (double?)bins.Times[i]) ?? 0);
        var work = workRates.FirstOrDefault(rate => Rises(rate, start, peak.Middle));
        var latest = nearPeak.Select(i => bins.Times[i] + RampInput.BinSeconds).LastOrDefault(end);
        return new(bins, start, work is null ? end : Math.Max(EndOf(work.Between(start, latest)), peak.From), work);
    }

    public double Vo2At(double time) => Trend.At([time])[0];

    /// <summary>The start or the end for a VO2 that the climb does not pass.</summary>
    public double TimeOf(double vo2) => Resampler.Linear.At(Trend.Values, Trend.Times, [vo2])[0];

    private static bool Rises(Series work, double from, double to) =>
        StraightLine.Fit(work, from, to) is var line
        && line.At(to) > 0
        && line.At(from) < (1 - LeastRise) * line.At(to);

    /// <summary>The last sample near the highest rate. A running median keeps a spike from being that rate.</summary>
    private static double EndOf(Series work)
    {
        var half = (int)Math.Clamp(Math.Round(5 / Math.Max(work.UsualInterval(), 0.01)), 1, 100);
        var level = MedianFilter.Apply(work.Values, 2 * half + 1);
        var highest = level.Max();
        return work.Times[Array.FindLastIndex(level, rate => rate >= highest - 0.1 * Math.Abs(highest))];
    }
}
