using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Experiments;

/// <summary>An experiment of Sarabadani Tafreshi et al. 2017, with the settings that suit it.</summary>
/// <param name="Corners">The input runs straight from each to the next. Two at one time make a step.</param>
public sealed record TiltProtocol(
    string Input, (double Time, double Level)[] Corners, double WindowFrom, double WindowTo, double SettlingLimit,
    int MaxPoles)
{
    /// <summary>The seconds that the table takes to move.</summary>
    public const double RampSeconds = 20;

    public static TiltProtocol Stepping { get; } = new(
        TableInputs.Stepping,
        [(0, 0), (300, 0), (300, 48), (600, 48), (600, 0), (900, 0), (900, 36), (1200, 36), (1200, 0), (1500, 0)],
        WindowFrom: 60,
        WindowTo: 800,
        SettlingLimit: 300,
        MaxPoles: 2);

    public static TiltProtocol Fes { get; } = new(
        TableInputs.Fes,
        [(0, 0), (600, 0), (600, 1), (900, 1), (900, 0), (1200, 0)],
        WindowFrom: 480,
        WindowTo: 960,
        SettlingLimit: 300,
        MaxPoles: 1);

    public double Duration => Corners[^1].Time;

    /// <summary>The seconds at which the input starts to move.</summary>
    public IEnumerable<double> Changes =>
        Corners.Zip(Corners.Skip(1)).Where(leg => leg.First.Level != leg.Second.Level).Select(leg => leg.First.Time);

    /// <summary>A tilt to identify on, and after 180 s supine a tilt to 40 degrees to test on.</summary>
    public static TiltProtocol Inclination(double degrees = 71) => new(
        TableInputs.Angle,
        [(0, 0), .. Tilt(300, degrees), .. Tilt(650, 40), (960, 0)],
        WindowFrom: 240,
        WindowTo: 540,
        SettlingLimit: 180,
        MaxPoles: 2);

    /// <summary>An input with no protocol of its own is treated as the angle is.</summary>
    public static TiltProtocol For(string input) => input switch
    {
        TableInputs.Stepping => Stepping,
        TableInputs.Fes => Fes,
        _ => Inclination(),
    };

    /// <param name="step">Seconds between samples.</param>
    public Series Sample(double step)
    {
        var times = Interpolation.Grid(0, step, (int)Math.Round(Duration / step) + 1);
        var levels = Interpolation.Linear([.. Corners.Select(c => c.Time)], [.. Corners.Select(c => c.Level)], times);
        return new Series(Input, StandardChannels.UnitOf(Input)!, times, levels);
    }

    private static (double, double)[] Tilt(double start, double degrees) =>
        [(start, 0), (start + RampSeconds, degrees), (start + 150, degrees), (start + 150 + RampSeconds, 0)];
}
