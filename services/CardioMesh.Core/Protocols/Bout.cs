namespace CardioMesh.Core.Protocols;

/// <summary>One unbroken run of a periodic protocol. Times are seconds on the recording's clock.</summary>
/// <param name="Start">Where the first analysed period begins, after the warm-up.</param>
public readonly record struct Bout(double WarmUpStart, double Start, int Periods)
{
    /// <summary>With less warm-up than this, the first period still holds much of the rise from rest.</summary>
    public const double ShortestWarmUp = 90;

    /// <summary>The seconds that a last period may lack, since a record ends at a sample and not on the dot.</summary>
    public const double Slack = 5;

    /// <summary>
    /// As many periods as leave a warm-up, or one without. None fit where <see cref="Periods"/> is 0.
    /// </summary>
    /// <param name="from">Where the input begins to follow the protocol.</param>
    /// <param name="to">Where it stops.</param>
    /// <param name="preferred">The starts to choose if they fit, best first.</param>
    public static Bout Within(double from, double to, double period, params IEnumerable<double> preferred)
    {
        var room = to + Slack - from;
        var periods = room < period ? 0 : Math.Max(1, (int)((room - ShortestWarmUp) / period));
        var latest = Math.Max(from, to - periods * period);
        var fitting = preferred.Where(start => start >= from && start <= latest + Slack);
        return new Bout(from, Math.Round(fitting.DefaultIfEmpty(latest).First()), periods);
    }
}
