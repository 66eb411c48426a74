using CardioMesh.V1;

namespace CardioMesh.Core.Statistics;

/// <summary>A two-sided t test of a difference of means, the first less the second.</summary>
/// <param name="EffectSize">
/// Cohen's d: the difference over the standard deviation (of the differences, for pairs; pooled, for Student's test;
/// the root mean square of the two, for Welch's).
/// </param>
public sealed record TTest(double Difference, double StandardError, double DegreesOfFreedom, double EffectSize)
{
    public double T => Difference / StandardError;

    public double P => Tails.BeyondT(T, DegreesOfFreedom);

    public static TTest OneSample(ReadOnlySpan<double> values, double against = 0) =>
        OneSample(values, against, "The t test");

    public static TTest Paired(ReadOnlySpan<double> first, ReadOnlySpan<double> second) =>
        OneSample(Sample.Differences(first, second, 2, "The paired t test"), 0, "The paired t test");

    /// <summary>For two independent groups of equal variance.</summary>
    public static TTest Student(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        const string test = "Student's t test";
        Sample.Require(first, second.Length > 1 ? 1 : 2, test);
        Sample.Require(second, 1, test);
        var freedom = first.Length + second.Length - 2;
        var pooled = (Sample.Scatter(first) + Sample.Scatter(second)) / freedom;
        Sample.RequireSpread(pooled, test);
        var difference = Sample.Mean(first) - Sample.Mean(second);
        var error = Math.Sqrt(pooled / first.Length + pooled / second.Length);
        return new(difference, error, freedom, difference / Math.Sqrt(pooled));
    }

    /// <summary>For two independent groups, whatever their variances.</summary>
    public static TTest Welch(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        const string test = "Welch's t test";
        Sample.Require(first, 2, test);
        Sample.Require(second, 2, test);
        var (one, other) = (Sample.Variance(first), Sample.Variance(second));
        Sample.RequireSpread(one + other, test);
        var variance = new EstimatedVariance(one / first.Length, first.Length - 1)
            + new EstimatedVariance(other / second.Length, second.Length - 1);
        var difference = Sample.Mean(first) - Sample.Mean(second);
        return new(
            difference, variance.StandardError, variance.DegreesOfFreedom, difference / Math.Sqrt((one + other) / 2));
    }

    /// <summary>The difference with its 95% interval.</summary>
    public Estimate ToEstimate(string unit) => Estimates.Of(Difference, StandardError, DegreesOfFreedom, unit);

    private static TTest OneSample(ReadOnlySpan<double> values, double against, string test)
    {
        Sample.Require(values, 2, test);
        var (difference, variance) = (Sample.Mean(values) - against, Sample.Variance(values));
        Sample.RequireSpread(variance, test);
        return new(
            difference, Math.Sqrt(variance / values.Length), values.Length - 1, difference / Math.Sqrt(variance));
    }
}
