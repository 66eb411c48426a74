namespace CardioMesh.Core.Signals;

/// <summary>Missing data between two samples.</summary>
/// <param name="Index">Of the sample before it.</param>
public readonly record struct Gap(int Index, double From, double To)
{
    public double Seconds => To - From;
}

/// <summary>Neighbouring samples more than <paramref name="LongestStep"/> seconds apart enclose a gap.</summary>
public readonly record struct GapRule(double LongestStep)
{
    /// <summary>For channels of any rate: so many usual intervals, but no less than so many seconds.</summary>
    public static GapRule Scaled(double usualInterval, double intervals, double leastSeconds) =>
        new(Math.Max(leastSeconds, intervals * usualInterval));

    public bool IsGap(double step) => step > LongestStep;

    /// <summary>The gaps that reach in between two times, in order.</summary>
    public IEnumerable<Gap> Find(double[] times, double from = double.MinValue, double to = double.MaxValue)
    {
        for (var i = Math.Max(Interpolation.CountUpTo(times, from) - 1, 0); i + 1 < times.Length && times[i] < to; i++)
        {
            if (IsGap(times[i + 1] - times[i]))
            {
                yield return new Gap(i, times[i], times[i + 1]);
            }
        }
    }
}
