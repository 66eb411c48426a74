using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Benchmarks.Fir;

/// <summary>The treadmill simulation of <c>tests/baselines/fir.py</c>, and departures from it.</summary>
internal sealed record Scenario(string Name)
{
    private const int Seconds = 1200;

    public int Runs { get; init; } = 100;

    public FirOptions Options { get; init; } = new();

    /// <summary>The signal's variance over that of one sample's noise.</summary>
    public double Decibels { get; init; } = 1;

    /// <summary>The correlation of one breath's noise with the next one's. Default: white noise every second.</summary>
    public double? Breathing { get; init; }

    /// <summary>The size, beside the noise's, of a wander that forgets in about a minute.</summary>
    public double Drift { get; init; }

    /// <summary>Seconds without output, from 300 s on.</summary>
    public double Missing { get; init; }

    public double Slowness { get; init; } = 1;

    public double Delay { get; init; }

    public bool Prbs { get; init; }

    public (FirstOrder Truth, SignalSet Signals) Simulate(Random random)
    {
        var truth = new FirstOrder(5 + 10 * random.NextDouble(), Slowness * (15 + 10 * random.NextDouble()), Delay);
        var clock = Interpolation.Grid(0, 1, Seconds);
        var speed = Array.ConvertAll(
            clock, time => Prbs ? 3 + 5 * Pseudorandom.Prbs.LevelAt(time) : time is >= 240 and < 720 ? 8.0 : 3);
        var clean = truth.Simulate(speed, 1, speed[0]);
        var breathing = new BreathSimulator(clean.StandardDeviation() / Math.Pow(10, Decibels / 20), Breathing ?? 0);
        var times = Breathing is null ? clock : breathing.Times(0, Seconds - 1, random);
        times = Array.FindAll(times, time => time < 300 || time >= 300 + Missing);
        var noise = breathing.Noise(times.Length, random);
        var drift = new BreathSimulator(Drift * breathing.NoiseSd, Correlation: 0.96).Noise(times.Length, random);
        double[] vo2 = [.. Resampler.Linear.At(clock, clean, times).Select((value, i) => value + noise[i] + drift[i])];
        return (truth, Signals(new Series("speed", "km/h", clock, speed), new Series("vo2", "mL/min", times, vo2)));
    }

    public static SignalSet Signals(params Series[] channels) =>
        new() { Channels = { channels.Select(each => each.ToSignal()) } };

    /// <summary>Speed and VO2, each once a second.</summary>
    public static IdentifyFirRequest Request(double[] input, double[] output, FirOptions options)
    {
        var clock = Interpolation.Grid(0, 1, input.Length);
        return new IdentifyFirRequest
        {
            Signals = Signals(new Series("speed", "km/h", clock, input), new Series("vo2", "mL/min", clock, output)),
            Options = new FirOptions(options) { Input = "speed" },
        };
    }
}
