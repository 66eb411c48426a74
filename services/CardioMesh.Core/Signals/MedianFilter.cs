namespace CardioMesh.Core.Signals;

/// <summary>The running median, which removes spikes and keeps steps.</summary>
public static class MedianFilter
{
    /// <summary>Centred, with the end values repeated beyond the ends, as SciPy's <c>mode="nearest"</c>.</summary>
    /// <param name="values">Finite.</param>
    /// <param name="window">An odd number of samples.</param>
    public static double[] Apply(ReadOnlySpan<double> values, int window)
    {
        if (window < 1 || window % 2 == 0)
        {
            throw new ArgumentOutOfRangeException(nameof(window), window, "The window must be odd and positive.");
        }

        if (values.IsEmpty)
        {
            return [];
        }

        var (half, last) = (window / 2, values.Length - 1);
        var sorted = new double[window];
        for (var i = 0; i < window; i++)
        {
            sorted[i] = values[Math.Clamp(i - half, 0, last)];
        }

        Array.Sort(sorted);
        var medians = new double[values.Length];
        for (var i = 0; i <= last; i++)
        {
            medians[i] = sorted[half];
            Replace(sorted, values[Math.Max(i - half, 0)], values[Math.Min(i + half + 1, last)]);
        }

        return medians;
    }

    private static void Replace(Span<double> sorted, double leaving, double entering)
    {
        var from = Interpolation.CountUpTo(sorted, leaving) - 1;
        var to = Interpolation.CountUpTo(sorted, entering);
        if (to > from)
        {
            sorted[(from + 1)..to].CopyTo(sorted[from..]);
            sorted[to - 1] = entering;
        }
        else
        {
            sorted[to..from].CopyTo(sorted[(to + 1)..]);
            sorted[to] = entering;
        }
    }
}
