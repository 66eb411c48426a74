using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Models;

internal enum PhaseRole
{
    /// <summary>Phase I.</summary>
    Cardiodynamic,

    /// <summary>Phase II.</summary>
    Primary,

    Slow,
}

/// <summary>The delays and time constants, in seconds, that one phase may have.</summary>
internal sealed record PhaseBounds(PhaseRole Role, Bounds Delay, Bounds Tau)
{
    public static PhaseBounds Cardiodynamic(KineticsOptions options) =>
        new(PhaseRole.Cardiodynamic, Of(options.Phase1DelayBounds ?? new()), Of(options.Phase1TauBounds));

    public static PhaseBounds Primary(KineticsOptions options, FitWindow window) =>
        new(
            PhaseRole.Primary,
            window.FromTurningPoint ? Bounds.Fixed(window.Start) : Of(options.DelayBounds),
            Of(options.TauBounds));

    public static PhaseBounds Slow(KineticsOptions options) =>
        new(PhaseRole.Slow, Of(options.SlowDelayBounds), Of(options.SlowTauBounds));

    /// <summary>The command-line option that sets the bounds of this phase's <c>delay</c> or <c>tau</c>.</summary>
    public string Flag(string parameter) => Role switch
    {
        PhaseRole.Cardiodynamic => $"--phase1-{parameter}-bounds",
        PhaseRole.Slow => $"--slow-{parameter}-bounds",
        _ => $"--{parameter}-bounds",
    };

    /// <summary>A time constant at a share of the way from the shortest to the longest, on a log scale.</summary>
    public double TauAt(double share) => Tau.Clamp(Tau.Low * Math.Pow(Tau.High / Tau.Low, share));

    private static Bounds Of(KineticsBounds bounds) => new(bounds.Low, bounds.High);
}
