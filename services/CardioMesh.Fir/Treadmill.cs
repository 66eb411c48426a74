using CardioMesh.Core;
using CardioMesh.Core.Signals;

namespace CardioMesh.Fir;

/// <summary>
/// Walk, run, walk. The defaults are the protocol of Yu et al. (2020). Speeds are in km/h, and times in seconds.
/// </summary>
public sealed class Treadmill
{
    public double WalkSpeed { get; init; } = 3;

    public double RunSpeed { get; init; } = 8;

    public double WarmUp { get; init; } = 240;

    public double Run { get; init; } = 480;

    public double Recovery { get; init; } = 480;

    public double Duration => WarmUp + Run + Recovery;

    /// <summary>The speed for each second.</summary>
    public Series Speed()
    {
        OptionCheck.Within("walk_speed", WalkSpeed, 0, 40);
        OptionCheck.Within("run_speed", RunSpeed, 0, 40);
        OptionCheck.Within("warm_up", WarmUp, 0, 3600);
        OptionCheck.Within("run", Run, 1, 3600);
        OptionCheck.Within("recovery", Recovery, 0, 3600);
        var times = Interpolation.Grid(0, 1, (int)Math.Ceiling(Duration));
        return new(
            "speed",
            "km/h",
            times,
            Array.ConvertAll(times, time => time >= WarmUp && time < WarmUp + Run ? RunSpeed : WalkSpeed));
    }
}
