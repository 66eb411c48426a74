namespace CardioMesh.Kinetics.Preparation;

/// <summary>What a curve is fitted to.</summary>
/// <param name="Times">Seconds from the onset, earliest first.</param>
/// <param name="Baseline">The level that the curve is held to before the onset, or null where it is fitted.</param>
internal sealed record FitPoints(double[] Times, double[] Values, double? Baseline)
{
    public int Count => Times.Length;

    /// <summary>For each point, the breaths that it is a weighted sum of, by their index in the transition.</summary>
    public (int Breath, double Weight)[][] Sources { get; private init; } = [];

    public static FitPoints Of(Transition transition)
    {
        var fitted = transition.Breaths.Index()
            .Where(breath => transition.IsFitted(breath.Item.Time))
            .OrderBy(breath => breath.Item.Time)
            .ToArray();
        var baseline = transition.FitsBaseline ? (double?)null : transition.Before.Average(breath => breath.Value);
        return new([.. fitted.Select(breath => breath.Item.Time)], [.. fitted.Select(breath => breath.Item.Value)], baseline)
        {
            Sources = [.. fitted.Select(breath => new[] { (breath.Index, 1.0) })],
        };
    }

    /// <summary>Refuses points at too few different times to fit so many parameters and judge the noise.</summary>
    public void Require(int parameterCount)
    {
        var count = Times.Where(time => time > 0).Distinct().Count();
        if (count < parameterCount + 4)
        {
            throw Refusals.TooFewPoints("in the window", count, parameterCount + 4);
        }
    }
}
