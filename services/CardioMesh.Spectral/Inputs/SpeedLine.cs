using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.LinearRegression;

namespace CardioMesh.Spectral.Inputs;

/// <summary>A subject's own regression of speed, in km/h, on cadence.</summary>
public sealed record SpeedLine(double Intercept, double Slope)
{
    /// <exception cref="Core.RefusalException">The walks give no rising line.</exception>
    public static SpeedLine Through(IReadOnlyList<TimedWalk> walks)
    {
        const string advice = "Give CADENCE:SPEED for two cadences or more, in steps/min and km/h, "
            + "such as 75:2.9,135:5.8.";
        OptionCheck.Require(
            walks.DistinctBy(walk => walk.Cadence).Count() > 1
                && walks.All(walk => walk is { Cadence: >= 20 and <= 300, Speed: > 0 and <= 50 }),
            "speed_calibration",
            $"`speed_calibration` gives no line. {advice}");
        var (intercept, slope) = SimpleRegression.Fit(
            [.. walks.Select(walk => walk.Cadence)], [.. walks.Select(walk => walk.Speed)]);
        OptionCheck.Require(
            slope > 0, "speed_calibration", $"`speed_calibration` has speed fall with cadence. {advice}");
        return new SpeedLine(intercept, slope);
    }

    /// <summary>The channel <c>speed</c>, which is 0 without steps and never negative.</summary>
    public Series Apply(Series cadence) => new(
        "speed",
        StandardChannels.UnitOf("speed")!,
        cadence.Times,
        Array.ConvertAll(cadence.Values, steps => steps > 0 ? Math.Max(0, Intercept + Slope * steps) : 0));
}
