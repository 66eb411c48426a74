using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Fir.Algebra;

namespace CardioMesh.Fir.Regression;

/// <summary>
/// All that tuning and solving need of a record, whatever its length. Centring leaves the offset and any
/// initial transient unpenalised.
/// </summary>
internal sealed class NormalEquations
{
    private readonly double[] measured;
    private readonly double[] output;
    private readonly CancellationToken cancellation;

    public NormalEquations(Regressors regressors, double[] measured, CancellationToken cancellation)
    {
        (Regressors, this.measured, output, this.cancellation) = (regressors, measured, [.. measured], cancellation);
        regressors.Centre(output);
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

    /// <summary>The rows, less one for the offset and for each term of the transient.</summary>
    public int Freedom => Regressors.RowCount - Regressors.Unpenalised.Count;

    /// <returns>The free-run output on every row, and the output at which the resting input would settle.</returns>
    public (double[] Output, double Resting) Simulate(double[] impulse)
    {
        var simulated = Regressors.Convolve(impulse);
        double[][] columns = [Array.ConvertAll(measured, _ => 1.0), .. Regressors.Transient];
        var sizes = new QrFactors([.. columns.Select(column => InRowsUsed(time => ValueAt(column, time)))])
            .Regress(InRowsUsed(time => measured[time] - simulated[time]));
        foreach (var (column, size) in columns.Zip(sizes))
        {
            TensorPrimitives.MultiplyAdd(column, size, simulated.AsSpan(0, column.Length), simulated);
        }

        return (simulated, sizes[0]);

        static double ValueAt(double[] column, int time) => time < column.Length ? column[time] : 0;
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

    private double[] InRowsUsed(Func<int, double> valueAt)
    {
        cancellation.ThrowIfCancellationRequested();
        var values = new double[Regressors.RowCount];
        for (int time = 0, next = 0; next < values.Length; time++)
        {
            if (Regressors.Used[time])
            {
                values[next++] = valueAt(time);
            }
        }

        return values;
    }
}
