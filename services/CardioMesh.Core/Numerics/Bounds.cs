namespace CardioMesh.Core.Numerics;

/// <summary>The values that a parameter may take, both ends included. Equal ends fix the parameter.</summary>
public readonly record struct Bounds(double Low, double High)
{
    public static Bounds None { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public bool IsFixed => Low == High;

    public static Bounds Fixed(double value) => new(value, value);

    public double Clamp(double value) => Math.Clamp(value, Low, High);

    public bool Contains(double value) => Low <= value && value <= High;

    /// <summary>Whether a parameter that was free to move has stopped at an end.</summary>
    public bool IsActiveAt(double value) => !IsFixed && (value <= Low || value >= High);
}
