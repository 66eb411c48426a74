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

    /// <summary>What each point is made of. Null where each is one raw breath.</summary>
    private Blend[]? Sources { get; init; }

    /// <summary>Where <see cref="Sources"/> is null, each point's index among the transition's breaths.</summary>
    private int[] Breaths { get; init; } = [];

    public double[] DistinctTimes => field ??= [.. Times.Where((time, i) => i == 0 || time != Times[i - 1])];

    /// <summary>The raw breaths, pooled.</summary>
    public static FitPoints Of(Transition transition)
    {
        var all = transition.Breaths;
        var order = Enumerable.Range(0, all.Length).Where(index => transition.IsFitted(all[index].Time)).ToArray();
        if (all.Length > 0 && all[^1].Repeat != all[0].Repeat)
        {
            order = [.. order.OrderBy(index => all[index].Time)];
        }

        var (times, values) = (Array.ConvertAll(order, i => all[i].Time), Array.ConvertAll(order, i => all[i].Value));
        return new(times, values, transition.Baseline) { Breaths = order };
    }

    public static FitPoints Of(Transition transition, IEnumerable<Blend> blends)
    {
        Blend[] fitted = [.. blends.Where(blend => transition.IsFitted(blend.Time)).OrderBy(blend => blend.Time)];
        return new(
            [.. fitted.Select(blend => blend.Time)],
            [.. fitted.Select(blend => blend.Parts.Sum(part => part.Weight * transition.Breaths[part.Breath].Value))],
            transition.Baseline)
        {
            Sources = fitted,
        };
    }

    /// <summary>Turns weights on the points into weights on the breaths, so that their noise can be traced.</summary>
    public double[] OnBreaths(double[] ofPoints, int breathCount)
    {
        var ofBreaths = new double[breathCount];
        for (var point = 0; point < Breaths.Length; point++)
        {
            ofBreaths[Breaths[point]] += ofPoints[point];
        }

        for (var point = 0; point < Sources?.Length; point++)
        {
            foreach (var (breath, weight) in Sources[point].Parts)
            {
                ofBreaths[breath] += weight * ofPoints[point];
            }
        }

        return ofBreaths;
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

    private int DistinctCount() => DistinctTimes.Length - Interpolation.CountUpTo(DistinctTimes, 0);
}
