using System.Numerics.Tensors;

namespace CardioMesh.Fir.Bands;

/// <summary>Keeps those partial autocorrelations of a long autoregression that the data support.</summary>
internal static class NoiseOrder
{
    /// <summary>The fall in deviance that each parameter must bring.</summary>
    private const double Penalty = 4;

    /// <summary>
    /// The z score of a drift. Any sign of one counts, since one that is missed makes every interval too narrow.
    /// </summary>
    private const double DriftZScore = 0;

    /// <returns>The noise, and the degrees of freedom of its long-run variance.</returns>
    public static (Autoregression Noise, double DegreesOfFreedom) Choose(Autoregression full, int rows)
    {
        var near = NearLags(full.Partials, rows);
        var (drift, driftLags) = Drift(full.Partials, near.Length, rows);

        // The logarithm of the long-run variance has the variance (4 lags + 2) / rows.
        var freedom = rows / (2 * (near.Length + driftLags) + 1);
        return (full with { Partials = [.. near, .. drift] }, Math.Max(3, freedom));
    }

    /// <summary>Lags are judged in ever wider blocks, and a block may keep just its mean.</summary>
    private static double[] NearLags(double[] all, int rows)
    {
        double[] partials = [.. all];
        var (kept, gained, mostGained) = (0, 0.0, 0.0);
        for (int start = 0, end; start < partials.Length; start = end)
        {
            end = Math.Min(partials.Length, start + 1 + start / 2);
            var block = partials[start..end];
            var (apart, pooled) =
                (block.Sum(partial => Gain(partial) - Penalty), block.Length * Gain(block.Average()) - Penalty);
            if (pooled > apart)
            {
                partials.AsSpan(start..end).Fill(block.Average());
            }

            gained += Math.Max(apart, pooled);
            (kept, mostGained) = gained > mostGained ? (end, gained) : (kept, mostGained);
        }

        return partials[..kept];

        double Gain(double partial) => -rows * Math.Log(1 - partial * partial);
    }

    /// <summary>
    /// A slow drift under the noise shows as a fading tail of positive partials, each too small to count alone.
    /// </summary>
    /// <returns>The tail that fits best, if any does, and the number of free lags that would be as uncertain.</returns>
    private static (double[] Partials, double Lags) Drift(double[] all, int from, int rows)
    {
        var best = (Score: DriftZScore, Partials: Array.Empty<double>(), Lags: 0.0);
        for (var reach = all.Length / 2.0; reach >= Math.Max(4, all.Length / 16.0) && from < all.Length; reach /= 2)
        {
            double[] shape = [.. Enumerable.Range(0, all.Length - from).Select(lag => Math.Exp(-lag / reach))];
            var squares = TensorPrimitives.SumOfSquares<double>(shape);
            var height = Math.Min(0.5, TensorPrimitives.Dot<double>(shape, all.AsSpan(from)) / squares);
            if (height * Math.Sqrt(rows * squares) is var score && score > best.Score)
            {
                best = (score, Array.ConvertAll(shape, share => height * share), Math.Pow(shape.Sum(), 2) / squares);
            }
        }

        return (best.Partials, best.Lags);
    }
}
