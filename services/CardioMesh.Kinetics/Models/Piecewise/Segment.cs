namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// A least sum of squares as a function of the curve's level L at a joint: <c>Weight (L - Level)² + Least</c>.
/// </summary>
internal readonly record struct Parabola(double Weight, double Level, double Least)
{
    /// <summary>
    /// The sum of squares of two stretches that meet at the joint, at the level that suits both best.
    /// </summary>
    public double Meet(Parabola other)
    {
        var gap = Level - other.Level;
        return Least + other.Least + gap * gap * Weight * other.Weight / (Weight + other.Weight);
    }
}

/// <summary>
/// One phase's sum of squares for one time constant, as a quadratic in the curve's levels s and e at its two ends:
/// <c>Ss s² + 2 Se s e + Ee e² - 2 (Sy s + Ey e) + Yy</c>.
/// </summary>
internal readonly record struct Segment(double Ss, double Se, double Ee, double Sy, double Ey, double Yy)
{
    /// <summary>Keeps a level that no point decides from dividing by zero.</summary>
    private const double Slack = 1e-11;

    /// <summary>With both ends free. No joined curve can do better.</summary>
    public double Least => FromFreeStart().Least;

    public Parabola FromFreeStart() => After(new Parabola(Slack, 0, 0));

    public Parabola FromStart(double level) => Complete(Ee, Ey - Se * level, Yy + level * (Ss * level - 2 * Sy));

    /// <summary>By the level at its start, with its end free.</summary>
    public Parabola ToFreeEnd() => new Segment(Ee, Se, Ss, Ey, Sy, Yy).FromFreeStart();

    /// <summary>Together with all that precedes it, by the level at its end.</summary>
    public Parabola After(Parabola before)
    {
        var (moment, inverse) = (Sy + before.Weight * before.Level, 1 / (Ss + before.Weight));
        var constant = Yy + before.Least + before.Weight * before.Level * before.Level;
        return Complete(Ee - Se * Se * inverse, Ey - Se * moment * inverse, constant - moment * moment * inverse);
    }

    private static Parabola Complete(double weight, double moment, double constant) =>
        weight > Slack ? new(weight, moment / weight, constant - moment * moment / weight) : new(Slack, 0, constant);
}
