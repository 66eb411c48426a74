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

    internal TimeRange Window => new(WindowFrom, WindowTo);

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
        var levels = Resampler.Linear.At([.. Corners.Select(c => c.Time)], [.. Corners.Select(c => c.Level)], times);
        return new Series(Input, StandardChannels.UnitOf(Input)!, times, levels);
    }

    /// <summary>What the table does in each second.</summary>
    /// <param name="degrees">Where the table stands, if another input moves.</param>
    /// <param name="currents">The least and the greatest FES current in mA, or none.</param>
    public IEnumerable<Series> Channels(double degrees, double[] currents)
    {
        var moving = Sample(step: 1);
        yield return moving;
        if (moving.Name == TableInputs.Angle)
        {
            yield break;
        }

        yield return Column(TableInputs.Angle, "deg", _ => degrees);
        var isFes = moving.Name == TableInputs.Fes;
        if (currents is [var least, var greatest])
        {
            if (!isFes)
            {
                yield return Column(TableInputs.Fes, "0..1", _ => 0);
            }

            yield return Column(
                "fes_current", "mA",
                level => isFes ? TableInputs.FesCurrent(level, least, greatest) : level > 0 ? least : 0);
        }

        Series Column(string name, string unit, Func<double, double> ofLevel) =>
            new(name, unit, moving.Times, [.. moving.Values.Select(ofLevel)]);
    }

    private static (double, double)[] Tilt(double start, double degrees) =>
        [(start, 0), (start + RampSeconds, degrees), (start + 150, degrees), (start + 150 + RampSeconds, 0)];
}
