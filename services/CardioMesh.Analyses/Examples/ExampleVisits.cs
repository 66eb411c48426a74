using CardioMesh.Analyses.Fir;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Analyses.Tilt;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Examples;

/// <summary>One simulated visit to the laboratory for each analysis.</summary>
internal static class ExampleVisits
{
    public static IEnumerable<ExampleFile> All() =>
    [
        ExampleFile.Of(
            "ramp.csv",
            "A cycling ramp. The threshold is at 1900 mL/min, and compensation at 2900.",
            new SimulatedRamp(Peak: 3500, Threshold: 1900, Compensation: 2900).Breaths(new Random(1))),
        ExampleFile.Of(
            "steps.csv", "Three moderate steps. The time constant is 28 s.", Steps(28, repeats: 3, new Random(1))),
        ExampleFile.Of(
            "heavy.csv",
            "Two heavy steps. The time constant is 28 s, and a slow component follows.",
            Steps(28, repeats: 2, new Random(2), slowComponent: 400)),
        Of("prbs.csv", "Cycling to a pseudorandom sequence.", new PrbsScenario(), seed: 1),
        Of("treadmill.csv", "A walk, a run and a walk.", new TreadmillScenario(), seed: 1),
        Of("tilt.csv", "Two tilts, with a finger cuff's pressure.", new TiltScenario(), seed: 1),
        Of("tilt-2.csv", "Another person's.", new TiltScenario(), seed: 2),
        ExampleFile.Of("stairs.csv", "A 30-year-old on the stairs.", Stairs(new Random(1))),
    ];

    /// <summary>Six minutes of light pedalling and six of harder work, in turn.</summary>
    /// <param name="slowComponent">Its amplitude in mL/min, at a higher work rate.</param>
    public static SignalSet Steps(double tau, int repeats, Random random, double slowComponent = 0)
    {
        const double seconds = 360, lightWatts = 20;
        var watts = slowComponent > 0 ? 220 : 130;
        var (primary, slow) =
            (new FirstOrder(10 * watts, tau, Delay: 13), new FirstOrder(slowComponent, 150, Delay: 110));
        double[] onsets = [.. Enumerable.Range(0, repeats).Select(repeat => (2 * repeat + 1) * seconds)];
        var vo2 = new BreathSimulator(NoiseSd: 70, Correlation: 0.3).Simulate(
            "vo2", time => 800 + onsets.Sum(onset => Response(time - onset)), 0, 2 * repeats * seconds, random);
        double[] power = [.. vo2.Times.Select(time => lightWatts + ((int)(time / seconds) % 2 * watts))];
        return new() { Channels = { vo2.ToSignal(), new Series("power", "W", vo2.Times, power).ToSignal() } };

        double Rise(double time) => primary.StepAt(time) + slow.StepAt(time);

        double Response(double time) =>
            Rise(Math.Min(time, seconds)) * (1 - primary.StepAt(time - seconds) / primary.Gain);
    }

    public static Signal EachSecond(string name, IEnumerable<double> values) =>
        new() { Name = name, Regular = new() { Rate = 1 }, Values = { values } };

    private static ExampleFile Of(string path, string description, IDemoScenario scenario, int seed)
    {
        var visit = scenario.Simulate(new Random(seed));
        return ExampleFile.Of(path, $"{description} The true {scenario.Quantity} is {visit.Truth:G3}.", visit.Signals);
    }

    /// <summary>Climbing to the top of the heart-rate zone, and descending to its bottom.</summary>
    private static SignalSet Stairs(Random random)
    {
        var (heartRates, rate, climbs) = (new double[600], 90.0, true);
        foreach (ref var heartRate in heartRates.AsSpan())
        {
            heartRate = rate += ((climbs ? 165 : 100) - rate) / 60;
            climbs = rate < 111 || (climbs && rate <= 148.3);
        }

        var noise = new BreathSimulator(NoiseSd: 50).Noise(heartRates.Length, random);
        var vo2 = heartRates.Zip(noise, (beats, error) => 15 * beats + error);
        return new() { Channels = { EachSecond("hr", heartRates), EachSecond("vo2", vo2) } };
    }
}
