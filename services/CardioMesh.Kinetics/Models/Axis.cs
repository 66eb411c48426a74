using CardioMesh.Core.Numerics;

namespace CardioMesh.Kinetics.Models;

/// <summary>Equal cells between two values, each standing for its middle.</summary>
internal readonly record struct Axis(double Low, double High, int Count)
{
    public double Step => (High - Low) / Count;

    public double this[double cell] => Low + (cell + 0.5) * Step;

    /// <summary>A parameter that is fixed gets one cell.</summary>
    public static Axis Over(Bounds range, int count) => new(range.Low, range.High, range.IsFixed ? 1 : count);

    public static Axis OverLog(Bounds range, int count) => Over(new(Math.Log(range.Low), Math.Log(range.High)), count);
}
