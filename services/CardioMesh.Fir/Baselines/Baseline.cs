using CardioMesh.Core.Signals;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir.Baselines;

/// <summary>A first-order model with its free-run output on the whole grid.</summary>
internal sealed record Baseline(FirstOrder System, double[] Simulated)
{
    public static Baseline Of(FirData data, FirstOrder system, double offset) =>
        new(system, Array.ConvertAll(system.Simulate(data.Input, data.Grid.Step, data.Rest), value => value + offset));

    public FirBaseline ToMessage(FirData data)
    {
        var message = new FirBaseline
        {
            Gain = System.Gain,
            Tau = System.Tau,
            Delay = System.Delay,
            FitPercent = data.InSampleFit(Simulated),
        };
        if (data.HeldOutFit(Simulated) is { } heldOut)
        {
            message.HeldOutFitPercent = heldOut;
        }

        return message;
    }
}
