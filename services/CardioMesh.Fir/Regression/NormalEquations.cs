using System.Numerics.Tensors;
using CardioMesh.Fir.Algebra;

namespace CardioMesh.Fir.Regression;

/// <summary>
/// All that tuning and solving need of a record, whatever its length. Centring leaves the offset unpenalised.
/// </summary>
internal sealed class NormalEquations
{
    private readonly double[] output;
    private readonly double outputMean;

    public NormalEquations(Regressors regressors, double[] measured, CancellationToken cancellation)
    {
        (Regressors, output) = (regressors, [.. measured]);
        outputMean = regressors.Centre(output);
        Matrix = Gram.Of(regressors, [1], cancellation);
        Right = regressors.Correlate(output);
        Squares = TensorPrimitives.SumOfSquares<double>(output);
    }

    public Regressors Regressors { get; }

    /// <summary>ΦᵀΦ.</summary>
    public SquareMatrix Matrix { get; }

    /// <summary>Φᵀy.</summary>
    public double[] Right { get; }

    /// <summary>yᵀy.</summary>
    public double Squares { get; }

    public int Order => Regressors.Order;

    /// <summary>The rows, less one for the offset.</summary>
    public int Freedom => Regressors.RowCount - 1;

    /// <summary>The output while the input rests.</summary>
    public double RestingOutput(double[] impulse) =>
        outputMean - TensorPrimitives.Dot<double>(Regressors.Means, impulse);

    /// <summary>The free-run output, on every row.</summary>
    public double[] Simulate(double[] impulse)
    {
        var simulated = Regressors.Convolve(impulse);
        TensorPrimitives.Add(simulated, RestingOutput(impulse), simulated);
        return simulated;
    }

    /// <summary>With 0 in the rows that are not used.</summary>
    /// <param name="centred">Another output for the same input. Default: the measured one.</param>
    public double[] Residuals(double[] impulse, double[]? centred = null)
    {
        var residuals = Regressors.Convolve(impulse);
        Regressors.Centre(residuals);
        TensorPrimitives.Subtract(centred ?? output, residuals, residuals);
        return residuals;
    }

    /// <summary>
    /// What is left of yᵀy, kept above its rounding error so that exact data has a finite likelihood.
    /// </summary>
    public double Unexplained(double explained) => Math.Max(Squares - explained, 1e-13 * Squares);
}
