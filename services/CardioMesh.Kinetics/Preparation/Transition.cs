namespace CardioMesh.Kinetics.Preparation;

/// <summary>
/// The raw breaths of the baseline and up to the window's end, of all repeats, in the order measured.
/// </summary>
/// <param name="start">Seconds after the onset. The fit's window holds the times after it.</param>
internal sealed class Transition(Breath[] breaths, double start)
{
    /// <summary>With fewer samples than this, their mean is too rough to be held fixed.</summary>
    private const int MinBaselineCount = 5;

    public Breath[] Breaths => breaths;

    /// <summary>Those at or before the onset.</summary>
    public Breath[] Before => field ??= [.. breaths.Where(breath => breath.Time <= 0)];

    public bool FitsBaseline => Before.Length < MinBaselineCount;

    /// <summary>Those in the window, and those before the onset where the baseline is fitted.</summary>
    public Breath[] Fitted => field ??= [.. breaths.Where(breath => IsFitted(breath.Time))];

    /// <summary>The mean before the onset, or null where the baseline is fitted.</summary>
    public double? Baseline => FitsBaseline ? null : Before.Values().Average();

    public bool IsFitted(double time) => time > start || (time <= 0 && FitsBaseline);

    public Transition Without(IEnumerable<Breath> dropped) =>
        breaths.Without(dropped) is var rest && rest.Length < breaths.Length ? new(rest, start) : this;

    public Transition Until(double end) => new([.. breaths.Where(breath => breath.Time <= end)], start);
}
