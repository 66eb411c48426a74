namespace CardioMesh.Core.Signals;

/// <summary>Straight lines between samples, level beyond the first and the last, as NumPy's <c>interp</c>.</summary>
public static class Interpolation
{
    /// <summary>The times <c>start + i * step</c>. Check the count against <see cref="Limits"/> first.</summary>
    public static double[] Grid(double start, double step, int count) =>
        [.. Enumerable.Range(0, count).Select(index => start + index * step)];

    public static double[] At(this Series series, ReadOnlySpan<double> grid) =>
        Linear(series.Times, series.Values, grid);

    /// <param name="times">
    /// At least one, never decreasing. Of samples at one time, the last counts from then on.
    /// </param>
    public static double[] Linear(ReadOnlySpan<double> times, ReadOnlySpan<double> values, ReadOnlySpan<double> grid)
    {
        var result = new double[grid.Length];
        for (var i = 0; i < grid.Length; i++)
        {
            var (left, share) = Locate(times, grid[i]);
            result[i] = share > 0 ? values[left] + share * (values[left + 1] - values[left]) : values[left];
        }

        return result;
    }

    /// <summary>
    /// The sample at or before a time, and the share that goes to the next one: 0 outside the samples.
    /// </summary>
    public static (int Left, double Share) Locate(ReadOnlySpan<double> times, double time)
    {
        var right = CountUpTo(times, time);
        return right == 0 || right == times.Length
            ? (Math.Max(right - 1, 0), 0)
            : (right - 1, (time - times[right - 1]) / (times[right] - times[right - 1]));
    }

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
