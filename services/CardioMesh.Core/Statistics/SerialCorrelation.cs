using System.Buffers;
using System.Runtime.CompilerServices;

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

        for (var k = 0; k < columns.Length; k++)
        {
            var (column, target, drift) = (columns[k], whitened[k], 0.0);
            for (var i = 0; i < carries.Length; i++)
            {
                target[i] = (column[i] - carries[i] * drift) * scales[i];
                drift = Math.FusedMultiplyAdd(carries[i] * (1 - gains[i]), drift, gains[i] * column[i]);
            }
        }

        ArrayPool<double>.Shared.Return(buffer);
        return logDeterminant + Math.Log(determinant);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Carried(int[] positions, int index) =>
        index == 0 ? 0 : positions[index] - positions[index - 1] is var gap and not 1 ? Math.Pow(Decay, gap) : Decay;
}
