using System.Numerics;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Spectra;

namespace CardioMesh.Spectral.Protocols;

/// <summary>A simulated linear subject, whose true MNG is known in closed form.</summary>
/// <param name="Baseline">The output at an input of 0.</param>
/// <param name="Phases">Responses that add up.</param>
public sealed record SimulatedSubject(double Baseline, params FirstOrder[] Phases)
{
    /// <summary>The output against time, for a subject who had settled at the protocol's first level.</summary>
    public Func<double, double> Response(ExerciseProtocol protocol)
    {
        var (first, changes) = (protocol.Steps().First().Level, protocol.Changes().ToList());
        return time => Baseline + Phases.Sum(phase =>
            phase.Gain * first + changes.Sum(change => change.Size * phase.StepAt(time - change.Time)));
    }

    /// <summary>Percent, over the excited harmonics up to 0.01 Hz.</summary>
    public double TrueMng(Pseudorandom sequence) => NormalizedGain.Mean(
    [
        .. from number in Enumerable.Range(1, NormalizedGain.LastHarmonic(sequence.Period))
           where sequence.Excites(number)
           select GainAt(new Complex(0, Math.Tau * number / sequence.Period)),
    ]);

    private double GainAt(Complex s) => Phases
        .Aggregate(Complex.Zero, (sum, phase) => sum + phase.Gain * Complex.Exp(-s * phase.Delay) / (1 + s * phase.Tau))
        .Magnitude;
}
