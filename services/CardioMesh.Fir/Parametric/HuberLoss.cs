using MathNet.Numerics.Statistics;

namespace CardioMesh.Fir.Parametric;

/// <summary>Quadratic up to a limit and linear beyond it, so that a cough or a swallow has a bounded say.</summary>
/// <param name="Limit">In the residuals' unit.</param>
internal readonly record struct HuberLoss(double Limit)
{
    /// <summary>Standard deviations. On Gaussian noise this keeps 95% of the efficiency of least squares.</summary>
    private const double Tuning = 1.345;

    private const double DeviationsPerMad = 1.4826;

    /// <summary>Scaled by the median absolute residual. Where most are 0, it is least squares.</summary>
    public static HuberLoss For(double[] residuals) =>
        new(residuals.Select(Math.Abs).Median() is var mad && mad > 1e-9 * residuals.MaximumAbsolute()
            ? Tuning * DeviationsPerMad * mad
            : double.PositiveInfinity);

    public double Weight(double residual) => IsQuadraticAt(residual) ? 1 : Limit / Math.Abs(residual);

    /// <summary>Huber's pseudo-residuals, on which the formulas of least squares hold for large samples.</summary>
    public double[] PseudoResiduals(double[] residuals)
    {
        var (limit, share) = (Limit, (double)residuals.Count(IsQuadraticAt) / residuals.Length);
        return Array.ConvertAll(residuals, residual => Math.Clamp(residual, -limit, limit) / share);
    }

    private bool IsQuadraticAt(double residual) => Math.Abs(residual) <= Limit;
}
