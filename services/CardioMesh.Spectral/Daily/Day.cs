using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>One day's channels at 1 Hz, from its first second of acceleration to its last. A gap is NaN.</summary>
internal sealed class Day(Dictionary<Series, double[]> seconds)
{
    public double[] Of(Series channel) => seconds[channel];

    /// <summary>The days that have acceleration, one at a time.</summary>
    public static IEnumerable<Day> Split(DailyChannels channels, DailyOptions options, Limits limits)
    {
        var gaps = channels.All.ToDictionary(series => series, series => series.MaxGap(options.MaxGap));
        var (times, total) = (channels.Input.Times, 0.0);
        var end = options.HasUntil ? options.Until : double.PositiveInfinity;
        for (var first = 0; first < times.Length && times[first] < end;)
        {
            var number = Math.Floor((times[first] - options.DayStart) / DailyAnalysis.SecondsPerDay);
            var midnight = Math.Min(end, options.DayStart + (number + 1) * DailyAnalysis.SecondsPerDay);
            var next = Math.Max(first + 1, Interpolation.CountUpTo(times, Math.BitDecrement(midnight)));
            var start = Math.Ceiling(times[first]);
            var count = (int)(Math.Floor(times[next - 1]) - start) + 1;
            limits.CheckAnalysisSamples(total += count);

            // A last sample on the stroke of midnight is no further day.
            if (count > 1)
            {
                yield return new Day(
                    gaps.ToDictionary(entry => entry.Key, entry => Resample(entry.Key, start, count, entry.Value)));
            }

            first = next;
        }
    }

    private static double[] Resample(Series series, double start, int count, double maxGap)
    {
        var (values, times) = (Seconds.Resample(series, start, count), series.Times);
        var next = Interpolation.CountUpTo(times, start);
        for (var second = 0; second < count; second++)
        {
            while (next < times.Length && times[next] <= start + second)
            {
                next++;
            }

            var isSample = next > 0 && times[next - 1] == start + second;
            if (!isSample && (next == 0 || next == times.Length || times[next] - times[next - 1] > maxGap))
            {
                values[second] = double.NaN;
            }
        }

        return values;
    }
}
