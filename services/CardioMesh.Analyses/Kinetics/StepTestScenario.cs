using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Kinetics;

/// <summary>Three simulated six-minute steps on a cycle ergometer, each after six minutes of light pedalling.</summary>
public sealed class StepTestScenario : IDemoScenario
{
    private const double StepSeconds = 360;
    private const double LightWatts = 20;
    private const double StepWatts = 130;
    private static readonly double[] Onsets = [360, 1080, 1800];

    public string RecordingId => "step-test";

    public string Quantity => "tau (s)";

    public DemoVisit Simulate(Random random)
    {
        var response = new FirstOrder(Gain: 10 * StepWatts, Tau: 18 + 27 * random.NextDouble(), Delay: 13);
        var vo2 = new BreathSimulator(NoiseSd: 90, Correlation: 0.3).Simulate(
            "vo2",
            time => 800 + Onsets.Sum(on => response.StepAt(time - on) - response.StepAt(time - on - StepSeconds)),
            start: 0,
            end: Onsets[^1] + StepSeconds,
            random);
        var power = new Series("power", "W", vo2.Times, [.. vo2.Times.Select(Watts)]);
        var signals = new SignalSet { Channels = { vo2.ToSignal(), power.ToSignal() } };
        Rule[] rules = [RuleOf("after-each-step", Trigger.StepFinished), RuleOf("whole-test", Trigger.RecordingClosed)];
        return new DemoVisit(signals, rules, response.Tau);
    }

    public Estimate? Fitted(Result result) => result.Kinetics?.Phases[0].Tau;

    private static double Watts(double time) =>
        LightWatts + (Onsets.Any(onset => time > onset && time <= onset + StepSeconds) ? StepWatts : 0);

    private static Rule RuleOf(string id, Trigger trigger) =>
        new() { Id = id, Trigger = trigger, Analysis = new() { Kinetics = new() { Onsets = { Onsets } } } };
}
