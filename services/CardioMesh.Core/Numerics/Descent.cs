namespace CardioMesh.Core.Numerics;

/// <summary>
/// One Levenberg-Marquardt search under way. It proposes a <see cref="Trial"/> and is told the outcome, so that a
/// caller can evaluate the trials of many searches in one pass over the data.
/// </summary>
public sealed class Descent
{
    /// <summary>Keeps nearly collinear columns solvable once Marquardt's damping has died away.</summary>
    private const double LeastDamping = 1e-13;

    private readonly LevenbergMarquardt settings;
    private readonly DampedQuadratic local;
    private double damping;
    private double growth = 2;
    private int iterations;
    private (double Fall, bool Cut) predicted;

    internal Descent(LevenbergMarquardt settings, ReadOnlySpan<double> start, Bounds[] bounds)
    {
        (this.settings, Bounds, Best) = (settings, bounds, new double[start.Length]);
        for (var k = 0; k < start.Length; k++)
        {
            Best[k] = bounds[k].Clamp(start[k]);
        }

        Trial = [.. Best];
        local = new DampedQuadratic(bounds, keepsLargestScale: IsNielsen);
        damping = IsNielsen ? 1e-3 : 1e-7;
    }

    /// <summary>The parameters to evaluate next.</summary>
    public double[] Trial { get; }

    public double[] Best { get; }

    /// <summary>The residual sum of squares at <see cref="Best"/>.</summary>
    public double Rss { get; private set; } = double.PositiveInfinity;

    /// <summary>Null while a trial awaits its outcome.</summary>
    public StopReason? Stop { get; private set; }

    internal Bounds[] Bounds { get; }

    private bool IsNielsen => settings.Damping == DampingRule.Nielsen;

    /// <summary>Takes the trial's outcome. The derivatives are read only if it is below <see cref="Rss"/>.</summary>
    /// <param name="gradient">Jᵀr, for residuals that are model minus data.</param>
    /// <param name="curvature">The lower triangle of JᵀJ, by rows.</param>
    public void Report(double rss, ReadOnlySpan<double> gradient, ReadOnlySpan<double> curvature)
    {
        var (before, isStart) = (Rss, iterations == 0);
        if (isStart && !double.IsFinite(rss))
        {
            (Rss, Stop) = (rss, StopReason.NotFinite);
            return;
        }

        if (rss < before && (isStart || !IsNielsen || predicted.Cut || !local.LosesParameter(curvature)))
        {
            Rss = rss;
            Trial.CopyTo(Best, 0);
            local.Linearize(gradient, curvature);
            if (!isStart)
            {
                LowerDamping(gainRatio: (before - rss) / predicted.Fall);
            }
        }
        else
        {
            RaiseDamping();
        }

        Stop = !IsNielsen && Math.Abs(rss / before - 1) <= settings.Tolerance ? StopReason.Converged : Propose();
    }

    private StopReason? Propose()
    {
        while (iterations++ < settings.MaxIterations)
        {
            predicted = local.Step(Best, IsNielsen ? damping : damping + LeastDamping, Trial);
            var negligible = IsNielsen ? settings.Tolerance * Rss : 0;
            if ((!predicted.Cut && Math.Abs(predicted.Fall) <= negligible) || double.IsInfinity(damping))
            {
                return StopReason.Converged;
            }

            if (predicted.Fall > 0)
            {
                return null;
            }

            RaiseDamping();
        }

        return StopReason.IterationLimit;
    }

    private void LowerDamping(double gainRatio)
    {
        var agreement = 2 * gainRatio - 1;
        (damping, growth) = (damping * (IsNielsen ? Math.Max(0.1, 1 - agreement * agreement * agreement) : 0.1), 2);
    }

    private void RaiseDamping() =>
        (damping, growth) = (IsNielsen ? Math.Max(damping, 1e-12) * growth : damping * 10, 2 * growth);
}
