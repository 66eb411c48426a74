namespace CardioMesh.Core.Signals;

/// <summary>Making and searching sorted times. <see cref="Resampler"/> has the rules for the values.</summary>
public static class Interpolation
{
    /// <summary>The times <c>start + i * step</c>. Check the count against <see cref="Limits"/> first.</summary>
    public static double[] Grid(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(index => start + index * step)];

    public static double[] At(this Series series, ReadOnlySpan<double> grid) =>
        Resampler.Linear.At(series.Times, series.Values, grid);

    /// <summary>How many of the sorted times are before a time.</summary>
    public static int CountBefore(ReadOnlySpan<double> times, double time) => CountUpTo(times, Math.BitDecrement(time));

    /// <summary>How many of the sorted times are at or before a time.</summary>
    public static int CountUpTo(ReadOnlySpan<double> times, double time)
    {
        var (low, high) = (0, times.Length);
        while (low < high)
        {
            var middle = low + (high - low) / 2;
            (low, high) = times[middle] <= time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
