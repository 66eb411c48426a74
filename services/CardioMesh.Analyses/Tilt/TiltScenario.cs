using CardioMesh.Core.Signals;
using CardioMesh.Tilt.Experiments;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Tilt;

/// <summary>Two simulated tilts, of which the study sees only the table's angle and a finger cuff's waveform.</summary>
public sealed class TiltScenario : IDemoScenario
{
    public string RecordingId => "tilt-table";

    public string Quantity => "HR gain of a full tilt (bpm)";

    public DemoVisit Simulate(Random random)
    {
        var angle = TiltProtocol.Inclination().Sample(step: 1);
        var heart = new SimulatedSubject(Baseline: 65, Gain: 12 + 14 * random.NextDouble(), Tau: 14, Delay: 2);
        var feet = heart.Respond("hr", angle, random).Times;
        var systolic = new SimulatedSubject(Baseline: 120, Gain: 0, Tau: 10, Delay: 0).Respond("sbp", angle, random);
        var diastolic = new SimulatedSubject(Baseline: 68, Gain: 9, Tau: 10, Delay: 3).Respond("dbp", angle, random);
        var waveform =
            new SimulatedPressure(Rate: 50).Of(feet, time => (systolic.At([time])[0], diastolic.At([time])[0]));
        Rule[] rules =
        [
            new() { Id = "beats", Trigger = Trigger.Live, Analysis = new() { Beats = new() } },
            new() { Id = "tilt", Analysis = new() { Tilt = new() { Outputs = { "hr" }, Window = { 240, 540 } } } },
        ];
        return new DemoVisit(new SignalSet { Channels = { waveform.ToSignal(), angle.ToSignal() } }, rules, heart.Gain);
    }

    public Estimate? Fitted(Result result) => result.Tilt?.Models[0].Gain;
}
