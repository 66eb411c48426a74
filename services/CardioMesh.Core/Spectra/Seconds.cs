using System.Numerics.Tensors;
using CardioMesh.Core.Signals;

namespace CardioMesh.Core.Spectra;

/// <summary>Brings a series to 1 Hz.</summary>
public static class Seconds
{
    /// <summary>Samples a second from which picking one would alias, and would waste the rest.</summary>
    private const int Dense = 5;

    /// <summary>
    /// The value at <paramref name="start"/> and each second after it: interpolated, or for a dense series the mean of
    /// the second around it. Check the count against <see cref="Limits"/> first.
    /// </summary>
    public static double[] Resample(Series series, double start, int count)
    {
        var values = series.At(Interpolation.Grid(start, 1, count));
        var first = Interpolation.CountUpTo(series.Times, start - 0.5);
        for (var second = 0; second < count; second++)
        {
            var end = first;
            while (end < series.Count && series.Times[end] <= start + second + 0.5)
            {
                end++;
            }

            if (end - first >= Dense)
            {
                values[second] = TensorPrimitives.Average<double>(series.Values.AsSpan(first..end));
            }

            first = end;
        }

        return values;
    }
}
