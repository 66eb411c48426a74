using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Fir;

/// <summary>A simulated walk, run and walk on a treadmill, with breath-by-breath VO2.</summary>
public sealed class TreadmillScenario : IDemoScenario
{
    public string RecordingId => "treadmill";

    public string Quantity => "gain (mL/min per km/h)";

    public DemoVisit Simulate(Random random)
    {
        var protocol = new Treadmill();
        var response = new FirstOrder(
            Gain: 220 + 100 * random.NextDouble(), Tau: 20 + 15 * random.NextDouble(), Delay: 8);
        var (start, end) = (protocol.WarmUp, protocol.WarmUp + protocol.Run);
        var rise = protocol.RunSpeed - protocol.WalkSpeed;
        var vo2 = new BreathSimulator(NoiseSd: 110, Correlation: 0.3).Simulate(
            "vo2",
            time => 850 + rise * (response.StepAt(time - start) - response.StepAt(time - end)),
            start: 0,
            end: protocol.Duration,
            random);
        var signals = new SignalSet { Channels = { protocol.Speed().ToSignal(), vo2.ToSignal() } };
        var options = new FirOptions { Input = "speed", Order = 200 };
        var rule = new Rule { Id = "impulse-response", Analysis = new() { Fir = options } };
        return new DemoVisit(signals, [rule], response.Gain);
    }

    public Estimate? Fitted(Result result) => result.Fir?.Gain;
}
