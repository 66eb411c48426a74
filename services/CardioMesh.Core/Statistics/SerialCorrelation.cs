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
        for (var i = 0; i < weights.Length; i++)
        {
            earlier *= Carried(positions, i);
            sum += weights[i] * (weights[i] + 2 * share * earlier);
            earlier += weights[i];
        }

        return sum;
    }

    /// <summary>Copies of the columns with the correlation taken out by a Kalman filter, and log det R.</summary>
    internal (double[][] Columns, double LogDeterminant) Whiten(double[][] columns, int[] positions)
    {
        var whitened = Array.ConvertAll(columns, column => new double[column.Length]);
        var drifts = new double[columns.Length];
        var (share, stateVariance, logDeterminant) = (DriftShare, 0.0, 0.0);
        for (var i = 0; i < positions.Length; i++)
        {
            var carried = Carried(positions, i);
            stateVariance = share + carried * carried * (stateVariance - share);
            var variance = stateVariance + 1 - share;
            var (gain, scale) = (stateVariance / variance, 1 / Math.Sqrt(variance));
            for (var k = 0; k < columns.Length; k++)
            {
                var innovation = columns[k][i] - carried * drifts[k];
                drifts[k] = carried * drifts[k] + gain * innovation;
                whitened[k][i] = innovation * scale;
            }

            stateVariance *= 1 - gain;
            logDeterminant += Math.Log(variance);
        }

        return (whitened, logDeterminant);
    }

    private double Carried(int[] positions, int index) =>
        index == 0 ? 0 : positions[index] - positions[index - 1] is var gap and not 1 ? Math.Pow(Decay, gap) : Decay;
}
