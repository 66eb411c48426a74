using System.Buffers;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace CardioMesh.Core.Statistics;

/// <summary>
/// The correlation of the process <c>e[i] - Decay e[i-1] = w[i] - Damping w[i-1]</c>, for white w. Without damping
/// that is AR(1); with it, a slow drift under white noise. A sample's position is its index in the whole record, so
/// samples that were left out leave a gap.
/// </summary>
/// <param name="Decay">From 0 to below 1.</param>
/// <param name="Damping">From 0 to <paramref name="Decay"/>.</param>
public readonly record struct SerialCorrelation(double Decay, double Damping = 0)
{
    /// <summary>Between neighbours. Each further step multiplies it by <see cref="Decay"/>.</summary>
    public double LagOne => (1 - Decay * Damping) * (Decay - Damping) / (1 - Decay * Decay) / VarianceGain;

    /// <summary>The variance of e over that of w.</summary>
    internal double VarianceGain => (1 + Damping * Damping - 2 * Decay * Damping) / (1 - Decay * Decay);

    private double DriftShare => Damping == 0 ? 1 : LagOne / Decay;

    /// <summary>wᵀRw, the variance of a weighted sum of samples of variance 1, in one pass.</summary>
    public double OfSum(double[] weights, int[] positions)
    {
        var (sum, earlier, share) = (0.0, 0.0, DriftShare);
        var end = weights.AsSpan().LastIndexOfAnyExcept(0.0) + 1;
        for (var i = Math.Max(weights.AsSpan().IndexOfAnyExcept(0.0), 0); i < end; i++)
        {
            var carried = Carried(positions, i);
            sum += weights[i] * (weights[i] + 2 * share * carried * earlier);
            earlier = Math.FusedMultiplyAdd(earlier, carried, weights[i]);
        }

        return sum;
    }

    /// <summary>WᵀRW, the covariances of several weighted sums.</summary>
    internal double[][] Covariances(double[][] weights, int[] positions)
    {
        // Each row holds the products with what is carried over from the earlier samples of one sum.
        var (earlier, carriedOver) = (new double[positions.Length], new double[weights.Length][]);
        for (var k = 0; k < weights.Length; k++)
        {
            var (own, state) = (weights[k], 0.0);
            for (var i = 0; i < earlier.Length; i++)
            {
                var carried = Carried(positions, i);
                (earlier[i], state) = (carried * state, Math.FusedMultiplyAdd(state, carried, own[i]));
            }

            carriedOver[k] = Array.ConvertAll(weights, other => TensorPrimitives.Dot<double>(earlier, other));
        }

        var share = DriftShare;
        return
        [
            .. weights.Select((one, j) => weights.Select((other, k) =>
                TensorPrimitives.Dot<double>(one, other) + share * (carriedOver[j][k] + carriedOver[k][j])).ToArray()),
        ];
    }

    /// <summary>Takes the correlation out of the columns by a Kalman filter, and returns log det R.</summary>
    internal double Whiten(double[][] columns, int[] positions, double[][] whitened)
    {
        var count = positions.Length;
        var buffer = ArrayPool<double>.Shared.Rent(3 * count);
        Span<double> carries = buffer.AsSpan(0, count), gains = buffer.AsSpan(count, count);
        var scales = buffer.AsSpan(2 * count, count);
        var (share, stateVariance, logDeterminant, determinant) = (DriftShare, 0.0, 0.0, 1.0);
        var (predicted, variance, gain, scale) = (double.NaN, 0.0, 0.0, 0.0);
        for (var i = 0; i < count; i++)
        {
            // Between gaps the filter soon settles, and its gain need not be found again.
            var carried = carries[i] = Carried(positions, i);
            if (
                share + carried * carried * (stateVariance - share) is var next && !(
                    Math.Abs(next - predicted) < 1e-12))
            {
                (predicted, variance) = (next, next + 1 - share);
                (gain, scale) = (predicted / variance, 1 / Math.Sqrt(variance));
                stateVariance = predicted * (1 - gain);
            }

            (gains[i], scales[i], determinant) = (gain, scale, determinant * variance);
            if (determinant < 1e-200)
            {
                (logDeterminant, determinant) = (logDeterminant + Math.Log(determinant), 1);
            }
        }

        // Two columns at a time, since each step must wait for the one before it.
        for (var k = 0; k < columns.Length; k += 2)
        {
            var second = Math.Min(k + 1, columns.Length - 1);
            ReadOnlySpan<double> one = columns[k].AsSpan(0, count), other = columns[second].AsSpan(0, count);
            Span<double> ofOne = whitened[k].AsSpan(0, count), ofOther = whitened[second].AsSpan(0, count);
            var drift = Vector128<double>.Zero;
            for (var i = 0; i < count; i++)
            {
                var values = Vector128.Create(one[i], other[i]);
                var innovation = (values - carries[i] * drift) * scales[i];
                (ofOne[i], ofOther[i]) = (innovation[0], innovation[1]);
                drift = Vector128.MultiplyAddEstimate(
                    drift, Vector128.Create(carries[i] * (1 - gains[i])), gains[i] * values);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return logDeterminant + Math.Log(determinant);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Carried(int[] positions, int index) =>
        index == 0 ? 0 : positions[index] - positions[index - 1] is var gap and not 1 ? Math.Pow(Decay, gap) : Decay;
}
