using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Tilt.Experiments;

namespace CardioMesh.Benchmarks.Tilt;

/// <summary>The default selection's gains, intervals and verdicts on simulated subjects.</summary>
internal sealed class TiltSimulations : IMeasurement
{
    public string Name => "tilt-simulations";

    public Task RunAsync()
    {
        var typical = new SimulatedSubject(Baseline: 65, Gain: 20, Tau: 15, Delay: 3);
        Console.WriteLine("| Subject | Runs | Median error of the gain (bpm) | Interval holds it | `responds` |");
        Row("first order", typical, runs: 100);
        Row("second order, 31% overshoot", typical with { Tau = 10, Damping = 0.35 }, runs: 100);
        Row("no response, slow noise of 20 s", typical with { Gain = 0 }, runs: 500);
        Row("no response, slow noise of 60 s", typical with { Gain = 0, SlowTau = 60 }, runs: 500);
        return Task.CompletedTask;
    }

    private static void Row(string name, SimulatedSubject subject, int runs)
    {
        var (angle, random) = (TiltProtocol.Inclination().Sample(step: 1), new Random(2017));
        var models = Enumerable.Range(0, runs)
            .Select(_ => subject.Respond("hr", angle, random))
            .Select(hr => new V1.SignalSet { Channels = { angle.ToSignal(), hr.ToSignal() } })
            .Select(signals => Local.Tilt.IdentifyTilt(new() { Signals = signals }).Models[0])
            .ToList();
        var error = Description.Of([.. models.Select(model => Math.Abs(model.Gain.Value - subject.Gain))]).Median;
        var held = models.Count(model => model.Gain.Low <= subject.Gain && subject.Gain <= model.Gain.High);
        Console.WriteLine(
            $"| {name} | {runs} | {error:F2} | {100.0 * held / runs:F1}% | "
            + $"{100.0 * models.Count(model => model.Responds) / runs:F1}% |");
    }
}
