using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>A value that is a weighted sum of a transition's breaths, named by their index in it.</summary>
internal readonly record struct Blend(double Time, (int Breath, double Weight)[] Parts)
{
    public static Blend Of(int index, Breath breath) => new(breath.Time, [(index, 1)]);
}

/// <summary>What a curve is fitted to.</summary>
/// <param name="Times">Seconds from the onset, earliest first.</param>
/// <param name="Baseline">The level that the curve is held to before the onset, or null where it is fitted.</param>
internal sealed record FitPoints(double[] Times, double[] Values, double? Baseline)
{
    public int Count => Times.Length;

    /// <summary>The number of points at or before the onset.</summary>
    public int BeforeCount => Interpolation.CountUpTo(Times, 0);

    public double TypicalSpacing => (Times[^1] - Times[BeforeCount]) / (Count - BeforeCount);

    /// <summary>What each point is made of, so that its noise can be traced back to the breaths.</summary>
    public Blend[] Sources { get; private init; } = [];

    /// <summary>The raw breaths, pooled.</summary>
    public static FitPoints Of(Transition transition) =>
        Of(transition, transition.Breaths.Select((breath, index) => Blend.Of(index, breath)));

    public static FitPoints Of(Transition transition, IEnumerable<Blend> blends)
    {
        Blend[] fitted = [.. blends.Where(blend => transition.IsFitted(blend.Time)).OrderBy(blend => blend.Time)];
        return new(
            [.. fitted.Select(blend => blend.Time)],
            [.. fitted.Select(blend => blend.Parts.Sum(part => part.Weight * transition.Breaths[part.Breath].Value))],
            transition.FitsBaseline ? null : transition.Before.Values().Average())
        {
            Sources = fitted,
        };
    }

    /// <summary>Whether the points after the onset stand at so many different times.</summary>
    public bool Support(int needed) => DistinctCount() >= needed;

    public void Require(int needed)
    {
        if (!Support(needed))
        {
            throw Refusals.TooFewPoints("in the window", DistinctCount(), needed);
        }
    }

    /// <summary>Means of equally many neighbours, which let a search over a dense signal take no longer.</summary>
    public FitPoints Condense(int maxCount)
    {
        var (before, size) = (BeforeCount, (Count + maxCount - 1) / maxCount);
        return size <= 1 ? this : new(Means(Times), Means(Values), Baseline);

        double[] Means(double[] all) => [.. all[..before], .. all[before..].Chunk(size).Select(part => part.Average())];
    }

    private int DistinctCount() => Times.Skip(BeforeCount).Distinct().Count();
}
