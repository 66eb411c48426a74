namespace CardioMesh.Core.Numerics;

/// <summary>A model and the data that it is to fit.</summary>
public interface ILeastSquaresProblem
{
    /// <summary>The number of residuals.</summary>
    int Count { get; }

    /// <summary>
    /// Overwrites every element of both outputs. A residual that is not finite rejects the parameters.
    /// </summary>
    /// <param name="residuals">Model minus data.</param>
    /// <param name="jacobian">
    /// The residuals' derivatives: one column of <see cref="Count"/> for each parameter in turn.
    /// </param>
    void Evaluate(ReadOnlySpan<double> parameters, Span<double> residuals, Span<double> jacobian);
}
