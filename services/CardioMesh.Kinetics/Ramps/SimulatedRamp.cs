using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>A simulated ramp on a cycle ergometer, whose thresholds are known.</summary>
/// <param name="Peak">VO2 in mL/min, as are both thresholds.</param>
public sealed record SimulatedRamp(double Peak, double Threshold, double Compensation)
{
    public const double WarmUp = 180, WarmUpWatts = 20, ResponseTime = 40, Gain = 10, WarmUpVo2 = 700;

    /// <summary>Seconds from the end of the warm-up to exhaustion.</summary>
    public double Length { get; init; } = 600;

    /// <summary>The slopes of VCO2 against VO2, below and above the threshold.</summary>
    public (double Below, double Above) VSlope { get; init; } = (0.92, 1.5);

    /// <summary>How many times steeper VE is against VCO2 above respiratory compensation.</summary>
    public double Hyperventilation { get; init; } = 1.8;

    public double End => WarmUp + Length;

    private double WattsPerSecond => (Peak - WarmUpVo2) / Gain / (Length - ResponseTime);

    public double Power(double time) => WarmUpWatts + WattsPerSecond * Math.Max(time - WarmUp, 0);

    public double Vo2(double time)
    {
        var elapsed = Math.Max(time - WarmUp, 0);
        return WarmUpVo2 + Gain * WattsPerSecond * (elapsed - ResponseTime * (1 - Math.Exp(-elapsed / ResponseTime)));
    }

    public double Vco2(double time) => Vco2At(Vo2(time));

    public double Ve(double time) =>
        3 + 0.024 * (Vco2(time) + (Hyperventilation - 1) * Math.Max(Vco2(time) - Vco2At(Compensation), 0));

    /// <summary>
    /// Breaths whose size varies, which moves all three channels together, beside some noise of each.
    /// </summary>
    public SignalSet Breaths(Random random)
    {
        var size = new BreathSimulator(NoiseSd: 0.045, Correlation: 0.2, MeanInterval: 2);
        var times = size.Times(0, End, random);
        var (shared, own) = (size.Noise(times.Length, random), size with { NoiseSd = 0.015 });
        double[] Noise() => [.. shared.Zip(own.Noise(times.Length, random), (one, other) => one + other)];
        return Breaths(times, Noise(), Noise(), Noise());
    }

    /// <summary>Each noise is a share of its channel's value.</summary>
    public SignalSet Breaths(double[] times, double[] vo2Noise, double[] vco2Noise, double[] veNoise)
    {
        return new()
        {
            Channels =
            {
                Channel("vo2", Vo2, vo2Noise),
                Channel("vco2", Vco2, vco2Noise),
                Channel("ve", Ve, veNoise),
                Channel("hr", time => Math.Round(double.Lerp(55, 188, Vo2(time) / Peak)), null),
                Channel("power", time => Math.Round(Power(time)), null),
            },
        };

        Signal Channel(string name, Func<double, double> truth, double[]? noise) => new Series(
            name,
            StandardChannels.UnitOf(name)!,
            times,
            [.. times.Select((time, i) => truth(time) * (1 + (noise?[i] ?? 0)))]).ToSignal();
    }

    private double Vco2At(double vo2) =>
        VSlope.Below * vo2 - 70 + (VSlope.Above - VSlope.Below) * Math.Max(vo2 - Threshold, 0);
}
