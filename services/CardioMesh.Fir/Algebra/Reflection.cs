using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using static System.Numerics.Vector;

namespace CardioMesh.Fir.Algebra;

/// <summary>
/// Householder's H = I - vvᵀ, applied to a symmetric matrix as HAH = A - vwᵀ - wvᵀ. Tuning spends most of its time
/// here, so each reflection is applied in the same pass over the matrix that finds the next one's w.
/// </summary>
internal sealed class Reflection(int length)
{
    private readonly Aligned v = new(length), w = new(length);

    /// <summary>Chooses v to turn x onto its last axis.</summary>
    /// <returns>The squared length of x.</returns>
    public double Aim(ReadOnlySpan<double> x)
    {
        v.Span.Clear();
        var squares = TensorPrimitives.SumOfSquares(x);
        if (squares > 1e-290)
        {
            var norm = Math.CopySign(Math.Sqrt(squares), x[^1]);
            x.CopyTo(v.Span);
            v[x.Length - 1] += norm;
            TensorPrimitives.Multiply(v.Span, 1 / Math.Sqrt(squares + norm * x[^1]), v.Span);
        }

        return squares;
    }

    /// <summary>
    /// Applies the reflection before this one to the first rows and columns, and finds w = Av - (vᵀAv / 2) v.
    /// </summary>
    public void Prepare(SquareMatrix matrix, int size, Reflection pending)
    {
        w.Span.Clear();
        for (var row = 0; row < size; row += 4)
        {
            UpdateAndMultiply(matrix, row, pending.v, pending.w, v, w);
        }

        w.Span[size..].Clear();
        TensorPrimitives.MultiplyAdd(v.Span, -TensorPrimitives.Dot<double>(v.Span, w.Span) / 2, w.Span, w.Span);
    }

    /// <summary>
    /// Reflects one row now, since the next reflection is aimed at it, and leaves it out of the later pass.
    /// </summary>
    public ReadOnlySpan<double> ApplyToLastRow(SquareMatrix matrix, int last)
    {
        var row = matrix.Row(last)[..(last + 1)];
        TensorPrimitives.MultiplyAdd(v.Span[..row.Length], -w[last], row, row);
        TensorPrimitives.MultiplyAdd(w.Span[..row.Length], -v[last], row, row);
        (v[last], w[last]) = (0, 0);
        return row;
    }

    /// <summary>
    /// For four rows: A -= vwᵀ + wvᵀ, then p += Au. Only the lower triangle and the blocks on the diagonal are kept up,
    /// so an element left of those blocks also stands for its mirror image.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void UpdateAndMultiply(SquareMatrix matrix, int row, Aligned v, Aligned w, Aligned u, Aligned p)
    {
        var blockStart = row - row % SquareMatrix.Block;
        var (mirrored, width) = (blockStart / Vector<double>.Count, blockStart + SquareMatrix.Block);
        var row0 = matrix.Storage.Vectors(row * matrix.Stride, width);
        var row1 = matrix.Storage.Vectors((row + 1) * matrix.Stride, width)[..row0.Length];
        var row2 = matrix.Storage.Vectors((row + 2) * matrix.Stride, width)[..row0.Length];
        var row3 = matrix.Storage.Vectors((row + 3) * matrix.Stride, width)[..row0.Length];
        var vs = v.Vectors(0, width)[..row0.Length];
        var ws = w.Vectors(0, width)[..row0.Length];
        var us = u.Vectors(0, width)[..row0.Length];
        var ps = p.Vectors(0, width)[..row0.Length];
        Vector<double> v0 = new(-v[row]), w0 = new(-w[row]), u0 = new(u[row]), sum0 = default;
        Vector<double> v1 = new(-v[row + 1]), w1 = new(-w[row + 1]), u1 = new(u[row + 1]), sum1 = default;
        Vector<double> v2 = new(-v[row + 2]), w2 = new(-w[row + 2]), u2 = new(u[row + 2]), sum2 = default;
        Vector<double> v3 = new(-v[row + 3]), w3 = new(-w[row + 3]), u3 = new(u[row + 3]), sum3 = default;
        for (var k = 0; k < row0.Length; k++)
        {
            var (vk, wk, uk) = (vs[k], ws[k], us[k]);
            var a0 = row0[k] = MultiplyAddEstimate(v0, wk, MultiplyAddEstimate(w0, vk, row0[k]));
            var a1 = row1[k] = MultiplyAddEstimate(v1, wk, MultiplyAddEstimate(w1, vk, row1[k]));
            var a2 = row2[k] = MultiplyAddEstimate(v2, wk, MultiplyAddEstimate(w2, vk, row2[k]));
            var a3 = row3[k] = MultiplyAddEstimate(v3, wk, MultiplyAddEstimate(w3, vk, row3[k]));
            (sum0, sum1) = (MultiplyAddEstimate(a0, uk, sum0), MultiplyAddEstimate(a1, uk, sum1));
            (sum2, sum3) = (MultiplyAddEstimate(a2, uk, sum2), MultiplyAddEstimate(a3, uk, sum3));
            if (k < mirrored)
            {
                var half = MultiplyAddEstimate(a0, u0, MultiplyAddEstimate(a1, u1, ps[k]));
                ps[k] = MultiplyAddEstimate(a2, u2, MultiplyAddEstimate(a3, u3, half));
            }
        }

        p[row] += Sum(sum0);
        p[row + 1] += Sum(sum1);
        p[row + 2] += Sum(sum2);
        p[row + 3] += Sum(sum3);
    }
}
