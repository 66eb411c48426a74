using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CardioMesh.Fir.Algebra;

/// <summary>The products of whole matrices, in tiles of four rows by two columns that stay in registers.</summary>
internal static class MatrixProducts
{
    /// <summary>ABᵀ.</summary>
    /// <param name="symmetric">Whether the product is known to be symmetric, which halves the work.</param>
    public static SquareMatrix TimesTransposed(
        this SquareMatrix a, SquareMatrix b, bool symmetric, CancellationToken cancellation)
    {
        var product = new SquareMatrix(a.Size);
        for (var row = 0; row < a.Size; row += 4)
        {
            cancellation.ThrowIfCancellationRequested();
            for (var column = 0; column < (symmetric ? row + 4 : a.Size); column += 2)
            {
                Tile(a, b, product, row, column);
            }
        }

        if (symmetric)
        {
            product.Mirror();
        }

        return product;
    }

    /// <summary>L⁻¹, of the lower triangle L.</summary>
    public static SquareMatrix InverseOfLower(this SquareMatrix lower, CancellationToken cancellation)
    {
        var inverse = new SquareMatrix(lower.Size);
        for (var row = 0; row < lower.Size; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            var target = inverse.Row(row);
            for (var earlier = 0; earlier < row; earlier++)
            {
                var part = target[..(earlier + 1)];
                var factor = -lower[row, earlier] / lower[row, row];
                TensorPrimitives.MultiplyAdd(inverse.Row(earlier)[..part.Length], factor, part, part);
            }

            target[row] = 1 / lower[row, row];
        }

        return inverse;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Tile(SquareMatrix a, SquareMatrix b, SquareMatrix product, int row, int column)
    {
        var stride = a.Stride;
        var left = b.Storage.Vectors(column * stride, stride);
        var right = b.Storage.Vectors((column + 1) * stride, stride)[..left.Length];
        var a0 = a.Storage.Vectors(row * stride, stride)[..left.Length];
        var a1 = a.Storage.Vectors((row + 1) * stride, stride)[..left.Length];
        var a2 = a.Storage.Vectors((row + 2) * stride, stride)[..left.Length];
        var a3 = a.Storage.Vectors((row + 3) * stride, stride)[..left.Length];
        Vector<double> l0 = default, l1 = default, l2 = default, l3 = default;
        Vector<double> r0 = default, r1 = default, r2 = default, r3 = default;
        for (var k = 0; k < left.Length; k++)
        {
            var (x, y) = (left[k], right[k]);
            (l0, r0) = (Vector.MultiplyAddEstimate(a0[k], x, l0), Vector.MultiplyAddEstimate(a0[k], y, r0));
            (l1, r1) = (Vector.MultiplyAddEstimate(a1[k], x, l1), Vector.MultiplyAddEstimate(a1[k], y, r1));
            (l2, r2) = (Vector.MultiplyAddEstimate(a2[k], x, l2), Vector.MultiplyAddEstimate(a2[k], y, r2));
            (l3, r3) = (Vector.MultiplyAddEstimate(a3[k], x, l3), Vector.MultiplyAddEstimate(a3[k], y, r3));
        }

        (product[row, column], product[row, column + 1]) = (Vector.Sum(l0), Vector.Sum(r0));
        (product[row + 1, column], product[row + 1, column + 1]) = (Vector.Sum(l1), Vector.Sum(r1));
        (product[row + 2, column], product[row + 2, column + 1]) = (Vector.Sum(l2), Vector.Sum(r2));
        (product[row + 3, column], product[row + 3, column + 1]) = (Vector.Sum(l3), Vector.Sum(r3));
    }
}
