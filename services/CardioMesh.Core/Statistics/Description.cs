using CardioMesh.V1;

namespace CardioMesh.Core.Statistics;

/// <summary>Where a sample lies and how it spreads.</summary>
/// <param name="StandardDeviation">With n - 1 as the divisor. Null for a single value.</param>
public sealed record Description(
    int Count,
    double Mean,
    double? StandardDeviation,
    double Minimum,
    double LowerQuartile,
    double Median,
    double UpperQuartile,
    double Maximum)
{
    public static Description Of(ReadOnlySpan<double> values)
    {
        Sample.Require(values, 1, "A description");
        var sorted = values.ToArray();
        Array.Sort(sorted);
        return new(
            values.Length,
            Sample.Mean(values),
            values.Length > 1 ? Math.Sqrt(Sample.Variance(values)) : null,
            sorted[0],
            Quantile(sorted, 0.25),
            Quantile(sorted, 0.5),
            Quantile(sorted, 0.75),
            sorted[^1]);
    }

    /// <summary>Linear between neighbouring values: the default of NumPy, R (type 7) and Excel.</summary>
    /// <param name="sorted">Rising, and not empty.</param>
    /// <param name="share">From 0 to 1.</param>
    public static double Quantile(ReadOnlySpan<double> sorted, double share)
    {
        var position = share * (sorted.Length - 1);
        var below = (int)position;
        var above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + (position - below) * (sorted[above] - sorted[below]);
    }

    /// <summary>
    /// The mean with Student's 95% interval, or alone where the values give no measure of their spread.
    /// </summary>
    public Estimate MeanEstimate(string unit) =>
        StandardDeviation is > 0 and var deviation
            ? Estimates.Of(Mean, deviation / Math.Sqrt(Count), Count - 1, unit)
            : Estimates.ValueOnly(Mean, unit);
}
