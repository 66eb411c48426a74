using System.Numerics.Tensors;

namespace CardioMesh.Fir.Regression;

/// <summary>
/// The matrix Φ whose row t holds u(t-1) ... u(t-order). It is Toeplitz, so the input stands for it and it is never
/// formed. Vectors over time span the whole grid.
/// </summary>
internal sealed class Regressors
{
    // Small enough that a stretch of the input stays in the first-level cache across all lags.
    private const int Stretch = 2048;

    private readonly double[] history;
    private readonly List<double[]> unpenalised = [];
    private readonly CancellationToken cancellation;

    /// <param name="rest">The input before the record. It is subtracted throughout.</param>
    /// <param name="used">Which rows are fitted.</param>
    /// <param name="transient">Columns fitted without a penalty, as the offset is. Each is 0 past its end.</param>
    public Regressors(
        double[] input, double rest, bool[] used, int order, double[][] transient, CancellationToken cancellation)
    {
        (Used, Order, Transient, this.cancellation) = (used, order, transient, cancellation);
        history = new double[order + input.Length];
        TensorPrimitives.Subtract(input, rest, history.AsSpan(order));
        RowCount = used.AsSpan().Count(true);
        foreach (var column in transient.Prepend(Array.ConvertAll(used, _ => 1.0)))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Direction(column) is { } direction)
            {
                unpenalised.Add(direction);
            }
        }
    }

    public int Order { get; }

    public bool[] Used { get; }

    public int RowCount { get; }

    public double[][] Transient { get; }

    /// <summary>An orthonormal basis of the offset and the transient, with 0 in the rows that are not used.</summary>
    public IReadOnlyList<double[]> Unpenalised => unpenalised;

    /// <summary>u(t), from t = -order on.</summary>
    public double InputAt(int time) => history[Order + time];

    /// <summary>Φg, on every row.</summary>
    public double[] Convolve(double[] impulse)
    {
        double[] reversed = [.. impulse.Reverse()];
        var output = new double[Used.Length];
        for (var time = 0; time < output.Length; time++)
        {
            cancellation.ThrowIfCancellationRequested();
            output[time] = TensorPrimitives.Dot<double>(reversed, history.AsSpan(time, Order));
        }

        return output;
    }

    /// <summary>Φᵀv.</summary>
    /// <param name="values">v from the row <paramref name="from"/> on, with 0 in the rows that are not used.</param>
    public double[] Correlate(ReadOnlySpan<double> values, int from = 0)
    {
        var sums = new double[Order];
        for (var start = 0; start < values.Length; start += Stretch)
        {
            cancellation.ThrowIfCancellationRequested();
            var part = values.Slice(start, Math.Min(Stretch, values.Length - start));
            for (var lag = 1; lag <= Order; lag++)
            {
                sums[lag - 1] += TensorPrimitives.Dot(part, history.AsSpan(Order + from + start - lag, part.Length));
            }
        }

        return sums;
    }

    /// <summary>Takes out the mean and the transient of the rows used, and clears the others.</summary>
    public void Centre(Span<double> values)
    {
        Mask(values);
        foreach (var direction in unpenalised)
        {
            TensorPrimitives.MultiplyAdd(direction, -TensorPrimitives.Dot<double>(direction, values), values, values);
        }
    }

    /// <summary>What a column adds to <see cref="Unpenalised"/>, at length 1. Null where it adds nothing.</summary>
    public double[]? Direction(double[] column)
    {
        var direction = new double[Used.Length];
        column.CopyTo(direction, 0);

        // The second pass removes what rounding left of the first.
        Centre(direction);
        Centre(direction);
        var length = TensorPrimitives.Norm<double>(direction);
        TensorPrimitives.Divide(direction, length, direction);
        return length > 1e-9 ? direction : null;
    }

    /// <summary>Clears the rows that are not used, in values that begin at the row <paramref name="from"/>.</summary>
    public void Mask(Span<double> values, int from = 0)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = Used[from + i] ? values[i] : 0;
        }
    }
}
