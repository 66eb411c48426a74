using System.Numerics;

namespace CardioMesh.Tilt.Models;

/// <summary>Signs that a model has fitted the noise.</summary>
internal static class Plausibility
{
    /// <summary>The lower edge of the natural oscillations, in Hz.</summary>
    private const double SlowestOscillation = 0.02;

    /// <summary>Dynamics that no circulation has. The model must be stable.</summary>
    public static IEnumerable<string> Faults(TransferFunction model, StepResponse step)
    {
        var poles = model.Poles;
        if (poles.Any(pole => pole.Real < -0.5))
        {
            yield return "alternating-pole";
        }

        if (poles.Any(pole => pole.Real >= -0.5 && Oscillates(pole)))
        {
            yield return "oscillating";
        }

        if (step.Undershoot > 0.2)
        {
            yield return "inverse-response";
        }

        if (poles.Any(pole => model.Zeros.Any(zero => (pole - zero).Magnitude < 0.05 * (1 - pole.Magnitude))))
        {
            yield return "cancelling-zero";
        }
    }

    /// <summary>It swings at the rate of a natural oscillation, with a damping ratio under about a quarter.</summary>
    private static bool Oscillates(Complex pole) =>
        Math.Abs(pole.Phase) > 2 * Math.PI * SlowestOscillation * Sampling.Step
        && -Math.Log(pole.Magnitude) < 0.25 * Math.Abs(pole.Phase);
}
