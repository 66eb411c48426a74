using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>A least-squares line. It is level where x does not vary, and NaN without points.</summary>
internal readonly record struct StraightLine(double MeanX, double MeanY, double Slope)
{
    public static StraightLine Fit(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        var (meanX, meanY, scatter, product) = (0.0, 0.0, 0.0, 0.0);
        for (var i = 0; i < x.Length; i++)
        {
            var step = x[i] - meanX;
            (meanX, meanY) = (meanX + step / (i + 1), meanY + (y[i] - meanY) / (i + 1));
            (scatter, product) = (scatter + step * (x[i] - meanX), product + step * (y[i] - meanY));
        }

        return new(meanX, x.IsEmpty ? double.NaN : meanY, scatter > 0 ? product / scatter : 0);
    }

    /// <summary>Against time, with both ends included.</summary>
    public static StraightLine Fit(Series series, double from, double to)
    {
        var within = series.Between(from, to);
        return Fit(within.Times, within.Values);
    }

    /// <summary>The value at a time of the line through the samples near it.</summary>
    public static double Smooth(Series series, double time, double reach) =>
        Fit(series, time - reach, time + reach).At(time) is var value && double.IsFinite(value)
            ? value
            : series.At([time])[0];

    public double At(double x) => MeanY + Slope * (x - MeanX);
}
