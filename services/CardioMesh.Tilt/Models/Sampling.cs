using System.Numerics.Tensors;

namespace CardioMesh.Tilt.Models;

/// <summary>The even grid on which all the models live.</summary>
internal static class Sampling
{
    /// <summary>In seconds.</summary>
    public const double Step = 0.3;

    /// <summary>The samples in 10 s. A mean over that many cancels breathing and Mayer waves.</summary>
    public const int Block = 33;

    /// <summary>The centred mean over 40 s, which takes out the natural oscillations. It narrows at the ends.</summary>
    public static double[] Smooth(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        const int half = (int)(40 / Step) / 2;
        var smoothed = new double[values.Length];
        for (var i = 0; i < smoothed.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            smoothed[i] =
                TensorPrimitives.Average(values[Math.Max(i - half, 0)..Math.Min(i + half + 1, values.Length)]);
        }

        return smoothed;
    }

    /// <summary>The means of consecutive blocks, as nearly equal in length as can be.</summary>
    public static double[] BlockMeans(ReadOnlySpan<double> values, int count)
    {
        var means = new double[count];
        for (var i = 0; i < count; i++)
        {
            means[i] = TensorPrimitives.Average(values[(i * values.Length / count)..((i + 1) * values.Length / count)]);
        }

        return means;
    }

    /// <summary>
    /// The values with <paramref name="lag"/> copies of the first in front: a system that was at rest.
    /// </summary>
    public static double[] Padded(ReadOnlySpan<double> values, int lag) =>
        [.. Enumerable.Repeat(values[0], lag), .. values];
}
