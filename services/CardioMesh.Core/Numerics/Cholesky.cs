using System.Numerics.Tensors;

namespace CardioMesh.Core.Numerics;

/// <summary>
/// A = LLᵀ for a symmetric positive definite matrix, in place and without allocating. The matrix lies row after row,
/// and only its lower triangle is read or written. Rows may be padded: their length is the span's over the size.
/// </summary>
public static class Cholesky
{
    /// <summary>Overwrites the lower triangle with L.</summary>
    /// <param name="tolerance">The share of its diagonal element that a pivot must exceed: a check of the rank.</param>
    /// <returns>False, with the matrix spoilt, where it is not positive definite.</returns>
    public static bool TryFactor(Span<double> matrix, int size, double tolerance = 0)
    {
        for (var i = 0; i < size; i++)
        {
            if (!TryFactorRow(matrix, size, i, tolerance))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>One step of <see cref="TryFactor"/>, after the rows above it, so that a caller can stop.</summary>
    public static bool TryFactorRow(Span<double> matrix, int size, int i, double tolerance = 0)
    {
        var stride = matrix.Length / size;
        var row = matrix.Slice(i * stride, i + 1);
        Forward(matrix, stride, row[..i]);
        var pivot = row[i] - Dot(row[..i], row[..i]);
        if (!(pivot > tolerance * row[i] && double.IsFinite(pivot)))
        {
            return false;
        }

        row[i] = Math.Sqrt(pivot);
        return true;
    }

    /// <summary>Overwrites b with A⁻¹b.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        SolveLower(factor, b);
        for (var i = b.Length - 1; i >= 0; i--)
        {
            var row = factor.Slice(i * (factor.Length / b.Length), i + 1);
            b[i] /= row[i];
            TensorPrimitives.MultiplyAdd(row[..i], -b[i], b[..i], b[..i]);
        }
    }

    /// <summary>Overwrites b with L⁻¹b, whose sum of squares is bᵀA⁻¹b.</summary>
    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> b) =>
        Forward(factor, factor.Length / Math.Max(b.Length, 1), b);

    /// <summary>log det A.</summary>
    public static double LogDeterminant(ReadOnlySpan<double> factor, int size)
    {
        var sum = 0.0;
        for (var i = 0; i < size; i++)
        {
            sum += Math.Log(factor[i * (factor.Length / size) + i]);
        }

        return 2 * sum;
    }

    private static void Forward(ReadOnlySpan<double> factor, int stride, Span<double> b)
    {
        for (var i = 0; i < b.Length; i++)
        {
            var row = factor.Slice(i * stride, i + 1);
            b[i] = (b[i] - Dot(row[..i], b[..i])) / row[i];
        }
    }

    private static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        const int worthVectors = 16;
        if (x.Length >= worthVectors)
        {
            return TensorPrimitives.Dot(x, y);
        }

        var sum = 0.0;
        for (var i = 0; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }

        return sum;
    }
}
