using CardioMesh.Core.Signals;

namespace CardioMesh.Fir;

/// <summary>
/// Walk, run, walk. The defaults are the protocol of Yu et al. (2020). Speeds are in km/h, and times in seconds.
/// </summary>
public sealed class Treadmill
{
    public double WalkSpeed { get; set; } = 3;

    public double RunSpeed { get; set; } = 8;

    public double WarmUp { get; set; } = 240;

    public double Run { get; set; } = 480;

    public double Recovery { get; set; } = 480;

    public double Duration => WarmUp + Run + Recovery;

    /// <summary>The speed for each second.</summary>
    public Series Speed()
    {
        OptionChecks.Within("walk_speed", true, WalkSpeed, 0, 40);
        OptionChecks.Within("run_speed", true, RunSpeed, 0, 40);
        OptionChecks.Within("warm_up", true, WarmUp, 0, 3600);
        OptionChecks.Within("run", true, Run, 1, 3600);
        OptionChecks.Within("recovery", true, Recovery, 0, 3600);
        var times = Interpolation.Grid(0, 1, (int)Math.Ceiling(Duration));
        return new(
            "speed",
            "km/h",
            times,
            Array.ConvertAll(times, time => time >= WarmUp && time < WarmUp + Run ? RunSpeed : WalkSpeed));
    }
}
