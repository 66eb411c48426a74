namespace CardioMesh.Core.Signals;

/// <summary>Evenly spaced times. Check the count against <see cref="Limits"/> first.</summary>
public readonly record struct TimeGrid(double Start, double Step, int Count)
{
    /// <summary>The share of a step within which a time counts as on the grid, since files round their times.</summary>
    public const double Slack = 1e-4;

    public double TimeAt(int index) => Start + index * Step;

    public double[] Times() => Interpolation.Grid(Start, Step, Count);

    /// <summary>How many points lie before a time.</summary>
    public int CountBefore(double time) => (int)Math.Clamp(Math.Ceiling((time - Start) / Step - Slack), 0, Count);

    /// <summary>How many points lie at or before a time.</summary>
    public int CountUpTo(double time) => (int)Math.Clamp(Math.Floor((time - Start) / Step + Slack) + 1, 0, Count);
}
