using CardioMesh.V1;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Statistics;

/// <summary>Builds the <see cref="Estimate"/> of a response.</summary>
public static class Estimates
{
    /// <summary>With Student's 95% interval, or with its value alone where the error is not a finite number.</summary>
    /// <param name="degreesOfFreedom">
    /// Those of the standard error. Need not be whole; infinity gives the normal.
    /// </param>
    public static Estimate Of(double value, double standardError, double degreesOfFreedom, string unit)
    {
        var estimate = ValueOnly(value, unit);
        var halfWidth = degreesOfFreedom > 0 ? CriticalT(degreesOfFreedom) * standardError : double.NaN;
        if (!double.IsFinite(halfWidth))
        {
            return estimate;
        }

        (estimate.StandardError, estimate.Low, estimate.High) = (standardError, value - halfWidth, value + halfWidth);
        if (100 * standardError / Math.Abs(value) is var percent && double.IsFinite(percent))
        {
            estimate.RelativeError = percent;
        }

        if (Math.Abs(value) / standardError is var t && !double.IsNaN(t))
        {
            estimate.P = double.IsFinite(t) ? 2 * StudentT.CDF(0, 1, degreesOfFreedom, -t) : 0;
        }

        return estimate;
    }

    /// <summary>For a quantity that is fixed, or whose uncertainty the data cannot give.</summary>
    public static Estimate ValueOnly(double value, string unit) => new() { Value = value, Unit = unit };

    /// <summary>The multiple of a standard error on each side of a two-sided interval.</summary>
    public static double CriticalT(double degreesOfFreedom, double level = 0.95)
    {
        var (probability, n) = ((1 + level) / 2, degreesOfFreedom);
        var z = Normal.InvCDF(0, 1, probability);
        if (!(n > z * z))
        {
            return StudentT.InvCDF(0, 1, n, probability);
        }

        // MathNet's root search takes longer than a whole fit. Fisher's expansion in 1 / n is good to six digits
        // for large n, and otherwise leaves Newton little to do.
        var (z2, u) = (z * z, 1 / n);
        var t = z * (1 + u * ((z2 + 1) / 4 + u * (((5 * z2 + 16) * z2 + 3) / 96
            + u * ((((3 * z2 + 19) * z2 + 17) * z2 - 15) / 384
            + u * (((((79 * z2 + 776) * z2 + 1482) * z2 - 1920) * z2 - 945) / 92_160)))));
        for (var step = 1.0; n < 4 * z2 && Math.Abs(step) > 1e-5; t -= step)
        {
            step = (StudentT.CDF(0, 1, n, t) - probability) / StudentT.PDF(0, 1, n, t);
        }

        return t;
    }

    /// <summary>The same estimate in another unit, or divided by a known constant.</summary>
    public static Estimate Times(this Estimate estimate, double factor, string unit)
    {
        var scaled = new Estimate(estimate) { Value = estimate.Value * factor, Unit = unit };
        if (estimate.HasStandardError)
        {
            scaled.StandardError = estimate.StandardError * Math.Abs(factor);
        }

        if (estimate.HasLow && estimate.HasHigh)
        {
            var (one, other) = (estimate.Low * factor, estimate.High * factor);
            (scaled.Low, scaled.High) = (Math.Min(one, other), Math.Max(one, other));
        }

        return scaled;
    }
}
