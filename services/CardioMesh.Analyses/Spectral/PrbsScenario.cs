using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Protocols;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

/// <summary>Three simulated periods of the standard PRBS on a cycle ergometer, with MNG refined after each.</summary>
public sealed class PrbsScenario : IDemoScenario
{
    public string RecordingId => "prbs-test";

    public string Quantity => "MNG (%)";

    public DemoVisit Simulate(Random random)
    {
        var protocol = new ExerciseProtocol(Pseudorandom.Prbs, periods: 3);
        var subject = new SimulatedSubject(
            550, new FirstOrder(Gain: 10, Tau: 18 + 27 * random.NextDouble(), Delay: 13));
        var vo2 = new BreathSimulator(NoiseSd: 70, Correlation: 0.3)
            .Simulate("vo2", subject.Response(protocol), start: 0, protocol.Duration, random);
        var options = new MngOptions { Period = protocol.Sequence.Period, Starts = { protocol.WarmUp } };
        return new DemoVisit(
            new SignalSet { Channels = { vo2.ToSignal(), protocol.ToSeries("power").ToSignal() } },
            [
                new Rule
                {
                    Id = "after-each-period",
                    Trigger = Trigger.PeriodFinished,
                    Analysis = new() { Mng = options },
                },
            ],
            subject.TrueMng(protocol.Sequence));
    }

    public Estimate? Fitted(Result result) => result.Mng?.Mng;
}
