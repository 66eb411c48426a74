using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Algebra;
using CardioMesh.Fir.Kernels;
using CardioMesh.Fir.Regression;

namespace CardioMesh.Fir.Tuning;

/// <summary>
/// The marginal likelihood of one shape of kernel, as a function of the ratio of its scale to gamma. One reduction
/// makes each value cheap, so the whole range is searched and the units of the data do not matter.
/// </summary>
internal sealed class ScaleProfile
{
    // Of the log of the prior's signal over the noise's variance: from no response to the limit of rounding.
    private const int Weakest = -16;
    private const int Strongest = 30;

    /// <summary>How much stronger than a neighbour's best the prior may get, and how strong in any case.</summary>
    private const int Headroom = 2, LowestCeiling = 7;

    /// <summary>
    /// The signal that may be lumped at the ceiling, which costs under 1e-6 of deviance at the neighbour's best.
    /// </summary>
    private const double Lumped = 0.01;

    private readonly NormalEquations equations;
    private readonly Tridiagonal reduced;
    private readonly double trace;
    private readonly int ceiling;

    /// <param name="spare">A matrix of the full order, which is overwritten.</param>
    /// <param name="near">
    /// A similar kernel. The search then ends a little above its strength, which is much faster.
    /// </param>
    public ScaleProfile(
        NormalEquations equations,
        KernelFactor factor,
        SquareMatrix? spare,
        Tuned? near,
        CancellationToken cancellation)
    {
        this.equations = equations;
        var projected = factor.Project(equations.Matrix, spare, cancellation);
        var right = equations.Right[..factor.Lags];
        factor.MultiplyTransposed(right);

        // A kernel that reaches only lags which the input never excites has no signal at any scale.
        trace = projected.Diagonal().Sum() is > 1e-200 and var sum ? sum : 1;
        var wanted = near is null ? Strongest : Math.Ceiling(Math.Log(near.Ratio * near.Profile.trace)) + Headroom;
        ceiling = (int)Math.Clamp(wanted, LowestCeiling, Strongest);
        reduced = Tridiagonal.Reduce(
            projected, right, ceiling < Strongest ? Lumped / RatioAt(ceiling) : 0, cancellation);
    }

    /// <summary>Whether a ratio lies well within what was searched.</summary>
    public bool Covers(double ratio) => ceiling == Strongest || ratio < RatioAt(ceiling - 1);

    /// <summary>The same as <see cref="Posterior.Deviance"/>.</summary>
    public double Deviance(double ratio)
    {
        var (logDeterminant, quadratic) = reduced.Shifted(ratio);
        return equations.Freedom * Math.Log(equations.Unexplained(ratio * quadratic)) + logDeterminant;
    }

    public double BestRatio()
    {
        var coarse = Enumerable.Range(Weakest, ceiling - Weakest + 1).MinBy(level => DevianceAt(level));
        return RatioAt(GoldenSection.Minimize(DevianceAt, coarse - 1, Math.Min(coarse + 1, ceiling), tolerance: 1e-4));
    }

    /// <summary>The ratio above the best at which the deviance has risen by so much.</summary>
    public double RatioAbove(double best, double rise)
    {
        var (ratio, limit) = (best, Deviance(best) + rise);
        while (1.2 * ratio < RatioAt(ceiling) && Deviance(1.2 * ratio) < limit)
        {
            ratio *= 1.2;
        }

        return ratio;
    }

    private double DevianceAt(double level) => Deviance(RatioAt(level));

    private double RatioAt(double level) => Math.Exp(level) / trace;
}
