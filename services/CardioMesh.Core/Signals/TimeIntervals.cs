using CardioMesh.V1;

namespace CardioMesh.Core.Signals;

public static class TimeIntervals
{
    /// <summary>A typed time must still name its sample after an offset has been added in floating point.</summary>
    public const double Rounding = 1e-6;

    public static bool Holds(this TimeInterval interval, double time) =>
        time >= interval.From - Rounding && time <= interval.To + Rounding;
}
