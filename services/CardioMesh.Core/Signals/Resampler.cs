using System.Numerics.Tensors;

namespace CardioMesh.Core.Signals;

/// <summary>What a point of a grid stands for.</summary>
public enum Aperture
{
    /// <summary>The value at its time.</summary>
    Instant,

    /// <summary>
    /// The same, but the mean of the samples in the step around it where there are five or more, of which picking one
    /// would alias and waste the rest.
    /// </summary>
    SampleMean,

    /// <summary>The mean over time of the step around it.</summary>
    CentredStep,

    /// <summary>The mean over time of the step that follows it, as a discrete model takes its input.</summary>
    FollowingStep,
}

/// <summary>
/// Brings a series to other times. By default it draws straight lines between samples and stays level beyond the first
/// and the last, as NumPy's <c>interp</c>.
/// </summary>
public sealed record Resampler
{
    private const int DenseSamples = 5;

    public static Resampler Linear { get; } = new();

    public static Resampler ZeroOrderHold { get; } = new() { Holds = true };

    /// <summary>For spectra, which a dense series must not alias into.</summary>
    public static Resampler AntiAliased { get; } = new() { Aperture = Aperture.SampleMean };

    /// <summary>Whether each value stands until the next, as a set point does.</summary>
    public bool Holds { get; init; }

    public Aperture Aperture { get; init; }

    /// <summary>Gives NaN inside its gaps and beyond the ends. Default: every gap is bridged.</summary>
    public GapRule? Gaps { get; init; }

    /// <summary>The level before the first sample. Default: that sample's.</summary>
    public double? Before { get; init; }

    /// <summary>
    /// Whether a sample's own time belongs to the step that ends there, so that the first of samples at one time counts
    /// and one that ends a gap does not. Default: the last counts, and a sample is never in a gap.
    /// </summary>
    public bool LeftContinuous { get; init; }

    public double[] Resample(Series series, TimeGrid grid)
    {
        var values = At(series.Times, series.Values, grid.Times());
        if (Aperture == Aperture.SampleMean)
        {
            AverageDenseSteps(series, grid, values);
        }
        else if (Aperture != Aperture.Instant)
        {
            var lead = Aperture == Aperture.CentredStep ? grid.Step / 2 : 0;
            AverageOverTime(series, grid with { Start = grid.Start - lead }, values);
        }

        return values;
    }

    /// <summary>The values at instants, which need be neither evenly spaced nor in order.</summary>
    /// <param name="times">At least one, never decreasing.</param>
    public double[] At(ReadOnlySpan<double> times, ReadOnlySpan<double> values, ReadOnlySpan<double> instants)
    {
        var result = new double[instants.Length];
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = Locate(times, instants[i]) is not var (left, share) ? double.NaN
                : share > 0 ? values[left] + share * (values[left + 1] - values[left])
                : instants[i] < times[0] ? Before ?? values[0]
                : values[left];
        }

        return result;
    }

    /// <summary>The sample before an instant and the share that goes to the next, or null if it is missing.</summary>
    public (int Left, double Share)? Locate(ReadOnlySpan<double> times, double instant)
    {
        var right = Interpolation.CountUpTo(times, LeftContinuous ? Math.BitDecrement(instant) : instant);
        var isInside = right > 0 && right < times.Length;
        var isSample = right > 0 && times[right - 1] == instant;
        if (Gaps is { } rule && !isSample && (!isInside || rule.IsGap(times[right] - times[right - 1])))
        {
            return null;
        }

        return isInside && !Holds
            ? (right - 1, (instant - times[right - 1]) / (times[right] - times[right - 1]))
            : (Math.Max(right - 1, 0), 0);
    }

    private static void AverageDenseSteps(Series series, TimeGrid grid, double[] values)
    {
        var first = Interpolation.CountUpTo(series.Times, grid.Start - grid.Step / 2);
        for (var i = 0; i < values.Length; i++)
        {
            var (end, edge) = (first, grid.TimeAt(i) + grid.Step / 2);
            while (end < series.Count && series.Times[end] <= edge)
            {
                end++;
            }

            if (end - first >= DenseSamples && !double.IsNaN(values[i]))
            {
                values[i] = TensorPrimitives.Average<double>(series.Values.AsSpan(first..end));
            }

            first = end;
        }
    }

    /// <summary>By the midpoint rule between samples, which is exact for levels and for straight lines.</summary>
    private void AverageOverTime(Series series, TimeGrid grid, double[] means)
    {
        var (times, values) = (series.Times, series.Values);
        var next = Interpolation.CountUpTo(times, grid.Start);
        for (var i = 0; i < means.Length; i++)
        {
            // The area is taken above the first value, so that a constant stays exactly constant.
            var (from, end) = (grid.TimeAt(i), grid.TimeAt(i + 1));
            var (first, area) = (ValueAt(from), 0.0);
            for (; next < times.Length && times[next] <= end; from = times[next++])
            {
                area += (times[next] - from) * (ValueAt((from + times[next]) / 2) - first);
            }

            area += (end - from) * (ValueAt((from + end) / 2) - first);
            means[i] = double.IsNaN(means[i]) ? double.NaN : first + area / grid.Step;
        }

        double ValueAt(double time) =>
            next == 0 ? Before ?? values[0]
            : Holds || next == times.Length || times[next] == times[next - 1] ? values[next - 1]
            : double.Lerp(values[next - 1], values[next], (time - times[next - 1]) / (times[next] - times[next - 1]));
    }
}
