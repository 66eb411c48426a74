using MathNet.Numerics.Statistics;

namespace CardioMesh.Core.Signals;

/// <summary>
/// One channel as the mathematics wants it: finite values at times that never decrease. Get one from
/// <see cref="ChannelSelection.Require"/>, which checks both. The arrays are shared, so nobody changes them.
/// </summary>
/// <param name="Times">Seconds from the recording's start. Neighbours may be equal.</param>
public sealed record Series(string Name, string Unit, double[] Times, double[] Values)
{
    public int Count => Values.Length;

    /// <summary>The samples from one time to another, both included.</summary>
    public Series Between(double from, double to)
    {
        var first = Interpolation.CountBefore(Times, from);
        var range = first..Math.Max(first, Interpolation.CountUpTo(Times, to));
        return this with { Times = Times[range], Values = Values[range] };
    }

    /// <summary>The median seconds between samples at different times, or 0 where there are none.</summary>
    public double UsualInterval()
    {
        double[] intervals = [.. Times.Zip(Times.Skip(1), (time, next) => next - time).Where(step => step > 0)];
        return intervals.Length > 0 ? ArrayStatistics.MedianInplace(intervals) : 0;
    }
}
