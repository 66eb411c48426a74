using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Signals;

/// <summary>Tells sinus beats from ectopic, missed and doubled ones, by their intervals alone.</summary>
public static class NormalBeats
{
    /// <summary>No beat further away than this many bears on a verdict.</summary>
    public const int Reach = MedianReach + SpreadReach;

    private const int MedianReach = 4, SpreadReach = 15;

    /// <summary>The usual limit of a fifth, which strong sinus arrhythmia widens.</summary>
    private const double LeastDeviation = 0.2, MostDeviation = 0.4;

    /// <summary>Four standard deviations, in median absolute deviations.</summary>
    private const double Spreads = 4 * 1.4826;

    /// <param name="intervals">In milliseconds.</param>
    public static bool[] Among(double[] intervals)
    {
        var deviations = intervals
            .Select((interval, beat) => Math.Abs(interval / MedianNear(intervals, beat, MedianReach) - 1))
            .ToArray();
        return
        [
            .. intervals.Select((interval, beat) => interval is >= 230 and <= 3000
                && deviations[beat] <= Math.Clamp(
                    Spreads * MedianNear(deviations, beat, SpreadReach), LeastDeviation, MostDeviation)),
        ];
    }

    private static double MedianNear(double[] values, int index, int reach) =>
        ArrayStatistics.MedianInplace(values[Math.Max(index - reach, 0)..Math.Min(index + reach + 1, values.Length)]);
}
