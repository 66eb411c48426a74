namespace CardioMesh.Core.Protocols;

/// <summary>A change of work rate.</summary>
/// <param name="Time">Seconds from the recording's start.</param>
/// <param name="Up">Whether the work gets harder.</param>
/// <param name="From">The level before it, where a channel shows it.</param>
/// <param name="To">The level after it, likewise.</param>
public readonly record struct WorkStep(double Time, bool Up, double From = 0, double To = 0)
{
    public double Size => Math.Abs(To - From);
}
