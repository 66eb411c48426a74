namespace CardioMesh.Core.Numerics;

public enum StopReason
{
    /// <summary>No step lowers the sum of squares by more than the tolerance.</summary>
    Converged,

    /// <summary>The sum of squares was still falling.</summary>
    IterationLimit,

    /// <summary>The model has no finite value at the start.</summary>
    NotFinite,
}

/// <summary>Where <see cref="LevenbergMarquardt"/> stopped, and why.</summary>
/// <param name="Rss">The residual sum of squares.</param>
public sealed record LeastSquaresFit(double[] Parameters, Bounds[] Bounds, double Rss, StopReason Stop)
{
    /// <summary>The indices of the parameters that are not fixed.</summary>
    public int[] Free => [.. Enumerable.Range(0, Parameters.Length).Where(index => !Bounds[index].IsFixed)];

    public bool RestsOnBound(int index) => Bounds[index].IsActiveAt(Parameters[index]);

    /// <summary>
    /// The asymptotic covariance <c>s² (JᵀJ)⁻¹</c>, which takes the residuals to be independent. Fixed parameters get
    /// zeros. Null where the data cannot tell the free parameters apart, or leave no degree of freedom.
    /// </summary>
    public double[,]? Covariance(ILeastSquaresProblem problem)
    {
        var (count, free) = (problem.Count, Free);
        var jacobian = new double[count * Parameters.Length];
        problem.Evaluate(Parameters, new double[count], jacobian);
        var factors = new QrFactors([.. free.Select(index => jacobian[(index * count)..((index + 1) * count)])]);
        if (!factors.HasFullRank || count <= free.Length)
        {
            return null;
        }

        var covariance = new double[Parameters.Length, Parameters.Length];
        var variance = Rss / (count - free.Length);
        for (var row = 0; row < free.Length; row++)
        {
            var unit = new double[free.Length];
            unit[row] = 1;
            var inverseRow = factors.SolveNormal(unit);
            for (var column = 0; column < free.Length; column++)
            {
                covariance[free[row], free[column]] = variance * inverseRow[column];
            }
        }

        return covariance;
    }
}
