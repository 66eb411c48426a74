using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Benchmarks.Kinetics;

/// <summary>One kind of simulated step test. Each test draws its own tau, breaths and noise.</summary>
internal sealed record StepSimulation(int Repeats, double Correlation)
{
    private const double Period = 600;
    private const double Lead = 150;

    public double Amplitude { get; init; } = 1100;

    public double Delay { get; init; } = 13;

    public (double Low, double High) Taus { get; init; } = (18, 45);

    public double NoiseSd { get; init; } = 110;

    /// <summary>Whether the noise is in proportion to the signal, and has its SD at 1,500 mL/min.</summary>
    public bool Proportional { get; init; }

    /// <summary>The SD of white noise that is added to the correlated noise.</summary>
    public double WhiteSd { get; init; }

    /// <summary>The share of breaths that are coughs, five to ten SDs off.</summary>
    public double Coughs { get; init; }

    public double Interval { get; init; } = 2.6;

    public FirstOrder Slow { get; init; } = new(Gain: 0, Tau: 1);

    public KineticsOptions Options { get; init; } = new();

    public double[] Onsets => [.. Enumerable.Range(0, Repeats).Select(repeat => Lead + Period * repeat)];

    public IEnumerable<(double Tau, Series Breaths)> Tests(int count)
    {
        var random = new Random(2010);
        var simulator = new BreathSimulator(NoiseSd, Correlation, Interval);
        for (var test = 0; test < count; test++)
        {
            var primary = new FirstOrder(Amplitude, double.Lerp(Taus.Low, Taus.High, random.NextDouble()), Delay);
            var times = simulator.Times(0, Period * Repeats, random);
            var values = simulator.Noise(times.Length, random);
            var white = new BreathSimulator(WhiteSd).Noise(times.Length, random);
            foreach (var (i, since) in times.Select(time => time % Period - Lead).Index())
            {
                var level = 800 - Math.Min(Amplitude, 0) + primary.StepAt(since) + Slow.StepAt(since);
                var cough = random.NextDouble() < Coughs ? NoiseSd * (5 + 5 * random.NextDouble()) : 0;
                values[i] =
                    level + values[i] * (Proportional ? level / 1500 : 1) + white[i] + (i % 2 == 0 ? cough : -cough);
            }

            yield return (primary.Tau, new Series("vo2", "mL/min", times, values));
        }
    }

    /// <summary>Null where the test is refused.</summary>
    public FitKineticsResponse Fit(Series breaths)
    {
        var options = new KineticsOptions(Options) { Onsets = { Onsets } };
        try
        {
            return Local.Kinetics
                .FitKinetics(new() { Signals = new() { Channels = { breaths.ToSignal() } }, Options = options });
        }
        catch (RefusalException)
        {
            return null;
        }
    }
}
