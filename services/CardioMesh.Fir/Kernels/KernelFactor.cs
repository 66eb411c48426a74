using System.Numerics.Tensors;
using CardioMesh.Fir.Algebra;

namespace CardioMesh.Fir.Kernels;

/// <summary>
/// F with P = FFᵀ. Every kernel is the covariance of a Markov process that runs from the last lag to the first,
/// <code>
/// g[i]     = carry g[i+1] + spacing[i] slope[i+1] + fresh[i] e[i]
/// slope[i] = slope[i+1] + freshSlope[i] e[i]
/// </code>
/// so F, which takes white e to g, costs one pass for each vector, and P is never formed or inverted.
/// </summary>
/// <param name="slope">Only the stable spline has one.</param>
internal sealed class KernelFactor(double[] fresh, double carry = 0, (double[] Fresh, double[] Spacing)? slope = null)
{
    /// <summary>The lags whose variance is not 0, which are the first ones.</summary>
    public int Lags => fresh.Length;

    /// <summary>The prior of a ridge penalty, P = W⁻¹.</summary>
    public static KernelFactor OfWeights(IEnumerable<double> weights) =>
        new([.. weights.Select(weight => 1 / Math.Sqrt(weight))]);

    /// <summary>FᵀAF, for a symmetric A.</summary>
    /// <param name="spare">A matrix as large as A, whose memory the result takes over.</param>
    public SquareMatrix Project(SquareMatrix symmetric, SquareMatrix? spare, CancellationToken cancellation)
    {
        var projected = symmetric.Corner(Lags, spare);
        cancellation.ThrowIfCancellationRequested();
        MultiplyTransposed(projected.Rows);
        projected.Transpose();
        cancellation.ThrowIfCancellationRequested();
        MultiplyTransposed(projected.Rows);
        return projected;
    }

    /// <summary>Overwrites X with FX.</summary>
    /// <param name="rows">X, as <see cref="Lags"/> rows of one length. A vector has rows of one element.</param>
    public void Multiply(Span<double> rows)
    {
        var width = rows.Length / Lags;
        var (level, slopes) = (new double[width], new double[width]);
        for (var i = Lags - 1; i >= 0; i--)
        {
            var row = rows.Slice(i * width, width);
            TensorPrimitives.Multiply(level, carry, level);
            if (slope is var (freshSlope, spacing))
            {
                TensorPrimitives.MultiplyAdd(slopes, spacing[i], level, level);
                TensorPrimitives.MultiplyAdd(row, freshSlope[i], slopes, slopes);
            }

            TensorPrimitives.MultiplyAdd(row, fresh[i], level, level);
            level.CopyTo(row);
        }
    }

    /// <summary>Overwrites X with FᵀX.</summary>
    /// <inheritdoc cref="Multiply"/>
    public void MultiplyTransposed(Span<double> rows)
    {
        var width = rows.Length / Lags;
        var (level, slopes) = (new double[width], new double[width]);
        for (var i = 0; i < Lags; i++)
        {
            var row = rows.Slice(i * width, width);
            TensorPrimitives.MultiplyAdd(level, carry, row, level);
            TensorPrimitives.Multiply(level, fresh[i], row);
            if (slope is var (freshSlope, spacing))
            {
                TensorPrimitives.MultiplyAdd(slopes, freshSlope[i], row, row);
                TensorPrimitives.MultiplyAdd(level, spacing[i], slopes, slopes);
            }
        }
    }
}
