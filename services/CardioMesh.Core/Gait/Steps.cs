using System.Numerics.Tensors;

namespace CardioMesh.Core.Gait;

/// <summary>Finds steps in a few seconds of vertical acceleration.</summary>
internal static class Steps
{
    /// <summary>Seconds to each side. It merges a heel strike's ringing into the step's own peak.</summary>
    private const double Smoothing = 0.16;

    /// <summary>In g, after smoothing. Standing sways less.</summary>
    private const double LowestPeak = 0.03;

    /// <summary>Seconds: 40 steps a minute.</summary>
    private const double LongestStep = 1.5;

    /// <summary>Steps a minute, or 0 unless the samples end on a run of three steps or more.</summary>
    public static double Cadence(ReadOnlySpan<double> times, double[] vertical)
    {
        var peaks = Peaks(times, Smooth(times, vertical));
        var first = peaks.Count - 1;
        while (first > 0 && peaks[first] - peaks[first - 1] <= LongestStep)
        {
            first--;
        }

        var strides = peaks.Count - 1 - first;
        return strides >= 2 && times[^1] - peaks[^1] <= LongestStep ? 60 * strides / (peaks[^1] - peaks[first]) : 0;
    }

    /// <summary>
    /// The centre of each hump that rises from below the mean, clears a threshold, and falls below again.
    /// </summary>
    private static List<double> Peaks(ReadOnlySpan<double> times, double[] wave)
    {
        var threshold = Math.Max(LowestPeak, 0.5 * TensorPrimitives.StdDev<double>(wave));
        var peaks = new List<double>();
        var (hasDipped, height, area, moment) = (false, 0.0, 0.0, 0.0);
        for (var i = 0; i < wave.Length; i++)
        {
            if (wave[i] > 0)
            {
                var weight = wave[i] * wave[i];
                (height, area, moment) = (Math.Max(height, wave[i]), area + weight, moment + weight * times[i]);
            }
            else if (wave[i] < -threshold / 2)
            {
                if (hasDipped && height > threshold)
                {
                    peaks.Add(moment / area);
                }

                (hasDipped, height, area, moment) = (true, 0, 0, 0);
            }
        }

        return peaks;
    }

    /// <summary>A triangular moving average, less the mean.</summary>
    private static double[] Smooth(ReadOnlySpan<double> times, double[] values)
    {
        var smooth = new double[values.Length];
        for (int i = 0, first = 0; i < values.Length; i++)
        {
            while (times[i] - times[first] >= Smoothing)
            {
                first++;
            }

            var (sum, weights) = (0.0, 0.0);
            for (var k = first; k < values.Length && times[k] - times[i] < Smoothing; k++)
            {
                var weight = Smoothing - Math.Abs(times[k] - times[i]);
                (sum, weights) = (sum + weight * values[k], weights + weight);
            }

            smooth[i] = sum / weights;
        }

        TensorPrimitives.Subtract(smooth, TensorPrimitives.Average<double>(smooth), smooth);
        return smooth;
    }
}
