using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Tilt.Models;
using MathNet.Numerics.LinearAlgebra;

namespace CardioMesh.Tilt.Search;

/// <summary>Least squares on <c>A(z) y = B(z) u(k - nk)</c>.</summary>
internal static class Arx
{
    /// <summary>Keeps the equations solvable when the held-out fold has the input's only movement.</summary>
    private const double Ridge = 1e-12;

    /// <summary>
    /// Centring each term on its own mean is the same as fitting an offset, so OARX needs no extra column.
    /// </summary>
    public static TransferFunction Fit(LaggedSums sums, Shape shape, Rows rows)
    {
        var size = shape.Order;
        Span<Term> terms = stackalloc Term[size + 1];
        Span<double> centres = stackalloc double[size + 1], means = stackalloc double[size + 1];
        for (var i = 0; i <= size; i++)
        {
            terms[i] = TermOf(shape, i);
            means[i] = sums.Mean(terms[i], rows);
            centres[i] = shape.Structure == Structure.Oarx ? means[i] : sums.Mean(terms[i] with { Lag = 0 }, rows);
        }

        // The row after the normal matrix is the right-hand side.
        Span<double> products = stackalloc double[(size + 1) * size];
        for (var i = 0; i <= size; i++)
        {
            for (var j = 0; j <= Math.Min(i, size - 1); j++)
            {
                var product = sums.MeanProduct(terms[i], terms[j], rows)
                    - centres[i] * means[j] - centres[j] * means[i] + centres[i] * centres[j];
                products[i * size + j] = i == j ? product + Ridge * (product + 1) : product;
            }
        }

        var solution = products[^size..];
        if (Cholesky.TryFactor(products[..^size], size))
        {
            Cholesky.Solve(products[..^size], solution);
        }
        else
        {
            solution.Fill(double.NaN);
        }

        for (var i = 0; i <= size; i++)
        {
            centres[i] += terms[i].IsInput ? sums.InputCentre : sums.OutputCentre;
        }

        return ModelOf(shape, solution, centres);
    }

    /// <summary>
    /// Solves again with the model's own simulation as the instrument for past outputs. It is free of the noise that
    /// biases least squares.
    /// </summary>
    public static TransferFunction RefineByInstruments(
        TransferFunction model, Shape shape, double[] input, double[] output, int first)
    {
        var (columns, centres) = Design(shape, input, output, first);
        var (instruments, _) = Design(shape, input, model.Simulate(input), first, centres);
        var z = Matrix<double>.Build.DenseOfRowArrays(instruments[..^1]);
        var solution = (z * Matrix<double>.Build.DenseOfColumnArrays(columns[..^1]))
            .Solve(z * Vector<double>.Build.Dense(columns[^1]));
        return ModelOf(shape, solution.ToArray(), centres);
    }

    /// <summary>The past outputs, then the inputs, and last the output to explain.</summary>
    private static Term TermOf(Shape shape, int index) =>
        index < shape.Na ? new Term(IsInput: false, index + 1)
        : index < shape.Order ? new Term(IsInput: true, shape.Delay + index - shape.Na)
        : new Term(IsInput: false, 0);

    private static (double[][] Columns, double[] Centres) Design(
        Shape shape, double[] input, double[] output, int first, double[]? given = null)
    {
        var (columns, centres) = (new double[shape.Order + 1][], new double[shape.Order + 1]);
        for (var i = 0; i < columns.Length; i++)
        {
            var term = TermOf(shape, i);
            var signal = term.IsInput ? input : output;
            columns[i] = Sampling.Padded(signal, term.Lag)[first..signal.Length];
            centres[i] = given?[i]
                ?? TensorPrimitives.Average<double>(
                    shape.Structure == Structure.Oarx ? columns[i] : signal.AsSpan(first));
            TensorPrimitives.Subtract(columns[i], centres[i], columns[i]);
        }

        return (columns, centres);
    }

    private static TransferFunction ModelOf(Shape shape, ReadOnlySpan<double> solution, ReadOnlySpan<double> centres)
    {
        var a = new double[shape.Na];
        TensorPrimitives.Negate(solution[..shape.Na], a);
        var offset =
            (centres[^1] - TensorPrimitives.Dot(solution, centres[..^1])) / (1 + TensorPrimitives.Sum<double>(a));
        return new TransferFunction(a, [.. solution[shape.Na..]], shape.Delay, offset);
    }
}
