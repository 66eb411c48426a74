using CardioMesh.Core.Signals;
using CardioMesh.Fir.Preparation;
using CardioMesh.V1;

namespace CardioMesh.Fir.Parametric;

/// <summary>A first-order model with its free-run output on the whole grid.</summary>
internal sealed record Baseline(FirstOrder System, double[] Simulated)
{
    /// <param name="offset">At each row.</param>
    public static Baseline Of(FirData data, FirstOrder system, Func<int, double> offset) =>
        new(system, [.. system.Simulate(data.Input, data.Grid.Step, data.Rest).Select((y, row) => y + offset(row))]);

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
