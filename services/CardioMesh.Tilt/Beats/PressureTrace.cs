using System.Numerics.Tensors;
using CardioMesh.Core.Signals;

namespace CardioMesh.Tilt.Beats;

/// <summary>
/// An unbroken stretch of pressure, lightly smoothed, at every hundredth of a second. The ticks count from time 0 and
/// each depends on nearby samples alone, so two overlapping stretches agree away from their ends.
/// </summary>
internal sealed class PressureTrace
{
    public const int TicksPerSecond = 100;

    /// <summary>Savitzky and Golay's quadratic weights, which leave the height of a peak as it is.</summary>
    private static readonly double[] Smoothing =
        [-2 / 21.0, 3 / 21.0, 6 / 21.0, 7 / 21.0, 6 / 21.0, 3 / 21.0, -2 / 21.0];

    private readonly double[] times;
    private readonly double[] values;
    private readonly double[] smoothed;

    /// <param name="times">At least four, rising.</param>
    public PressureTrace(double[] times, double[] values)
    {
        (this.times, this.values) = (times, values);
        (First, Last) = ((long)Math.Ceiling(times[0] * TicksPerSecond), (long)Math.Floor(times[^1] * TicksPerSecond));
        var margin = Smoothing.Length / 2;
        smoothed = new double[Last - First + 1];
        var even = new double[smoothed.Length + 2 * margin];
        for (var i = 0; i < even.Length; i++)
        {
            even[i] = CubicAt(Seconds(Math.Clamp(First + i - margin, First, Last)));
        }

        for (var i = 0; i < smoothed.Length; i++)
        {
            for (var k = 0; k < Smoothing.Length; k++)
            {
                smoothed[i] += Smoothing[k] * even[i + k];
            }
        }
    }

    public long First { get; }

    public long Last { get; }

    /// <summary>Level beyond the ends.</summary>
    public double this[long tick] => smoothed[Math.Clamp(tick, First, Last) - First];

    public static double Seconds(double tick) => tick / TicksPerSecond;

    /// <summary>The climb over the 0.12 s around a tick, which is about the length of an upstroke.</summary>
    public double RiseAt(long tick) => this[tick + 6] - this[tick - 6];

    /// <summary>In mmHg per tick.</summary>
    public double SlopeAt(long tick) => (this[tick + 2] - this[tick - 2]) / 4;

    public double GreatestRise(long from, long to)
    {
        var greatest = double.NegativeInfinity;
        for (var tick = from; tick <= to; tick++)
        {
            greatest = Math.Max(greatest, RiseAt(tick));
        }

        return greatest;
    }

    /// <summary>The ticks of a range that lie in the stretch, both ends included.</summary>
    public ReadOnlySpan<double> Between(long from, long to) =>
        smoothed.AsSpan((int)(Math.Clamp(from, First, Last) - First)..(int)(Math.Clamp(to, First, Last) - First + 1));

    public double RangeOf(long from, long to) =>
        TensorPrimitives.Max(Between(from, to)) - TensorPrimitives.Min(Between(from, to));

    /// <summary>The median size of the samples' second differences around a tick: 1.65 SD for white noise.</summary>
    public double RoughnessAt(long tick)
    {
        // Halfway between ticks, so that a rounding error in a sample's time cannot move it in or out.
        var from = Math.Max(Interpolation.CountUpTo(times, Seconds(tick - 70.55)), 1);
        var to = Math.Min(Interpolation.CountUpTo(times, Seconds(tick + 70.55)), times.Length - 1);
        var bends = new double[to - from];
        for (var i = from; i < to; i++)
        {
            bends[i - from] = Math.Abs(values[i - 1] - 2 * values[i] + values[i + 1]);
        }

        Array.Sort(bends);
        return bends[bends.Length / 2];
    }

    /// <summary>
    /// Lagrange's cubic through the four nearest samples, which finds a peak between samples at 20 Hz.
    /// </summary>
    private double CubicAt(double time)
    {
        var first = Math.Clamp(Interpolation.CountUpTo(times, time) - 2, 0, times.Length - 4);
        var sum = 0.0;
        for (var i = first; i < first + 4; i++)
        {
            var term = values[i];
            for (var j = first; j < first + 4; j++)
            {
                term *= j == i ? 1 : (time - times[j]) / (times[i] - times[j]);
            }

            sum += term;
        }

        return sum;
    }
}
