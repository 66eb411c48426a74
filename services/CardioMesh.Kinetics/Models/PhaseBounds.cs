using CardioMesh.Core.Numerics;

namespace CardioMesh.Kinetics.Models;

/// <summary>The delays and time constants, in seconds, that one phase may have.</summary>
internal sealed record PhaseBounds(Bounds Delay, Bounds Tau)
{
    public static PhaseBounds Primary { get; } = new(Delay: new(0, 60), Tau: new(1, 100));
}
