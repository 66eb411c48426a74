using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Inputs;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Daily;

/// <summary>One day's channels at 1 Hz, from its first second of acceleration to its last. A gap is NaN.</summary>
internal sealed class Day(Dictionary<Series, double[]> seconds)
{
    public double[] Of(Series channel) => seconds[channel];

    /// <summary>The days that have acceleration from a time on, one at a time.</summary>
    public static IEnumerable<Day> Split(DailyChannels channels, double from, DailyOptions options, Limits limits)
    {
        var resamplers = channels.All.ToDictionary(
            series => series, series => Resampler.AntiAliased with { Gaps = series.Gaps(options.MaxGap) });
        var (times, total) = (channels.Input.Times, 0.0);
        var end = options.HasUntil ? options.Until : double.PositiveInfinity;
        for (var first = Interpolation.CountBefore(times, from); first < times.Length && times[first] < end;)
        {
            var number = Math.Floor((times[first] - options.DayStart) / DailyAnalysis.SecondsPerDay);
            var midnight = Math.Min(end, options.DayStart + (number + 1) * DailyAnalysis.SecondsPerDay);
            var next = Math.Max(first + 1, Interpolation.CountBefore(times, midnight));
            var start = Math.Ceiling(times[first]);
            var count = (int)(Math.Floor(times[next - 1]) - start) + 1;
            limits.CheckAnalysisSamples(total += count);
            new SpectralMemory(limits, [.. channels.All]).CheckDay(count);

            // A last sample on the stroke of midnight is no further day.
            if (count > 1)
            {
                var grid = new TimeGrid(start, Step: 1, count);
                yield return new Day(
                    resamplers.ToDictionary(entry => entry.Key, entry => entry.Value.Resample(entry.Key, grid)));
            }

            first = next;
        }
    }
}
