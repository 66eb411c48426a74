using System.Numerics.Tensors;
using CardioMesh.Fir.Algebra;

namespace CardioMesh.Fir.Regression;

/// <summary>
/// ΦᵀΣΦ over the rows used, with centred columns, for stationary noise Σ. Each column of Φ is the one before, a step
/// later, except where a run of rows begins or ends. So each element is its upper left neighbour plus a term for each
/// such edge, and the work is rows × order + edges × order², not rows × order².
/// </summary>
internal static class Gram
{
    /// <param name="autocovariance">Σ's first row, as far as it is not 0. It is [1] for plain ΦᵀΦ.</param>
    public static SquareMatrix Of(Regressors regressors, double[] autocovariance, CancellationToken cancellation)
    {
        double[] window = [.. autocovariance[1..].Reverse(), .. autocovariance];
        var (used, gram) = (regressors.Used, new SquareMatrix(regressors.Order));
        for (var time = 0; time <= used.Length; time++)
        {
            var (before, now) = (time > 0 && used[time - 1], time < used.Length && used[time]);
            if (before != now)
            {
                AddEdge(gram, regressors, window, time, sign: now ? 1 : -1);
            }
        }

        var firstColumn = regressors.Correlate(Smooth(time => regressors.InputAt(time - 1)));
        for (var row = 0; row < gram.Size; row++)
        {
            gram[row, 0] = firstColumn[row];
            var rest = gram.Row(row).Slice(1, row);
            TensorPrimitives.Add(rest, gram.Row(Math.Max(row - 1, 0))[..row], rest);
        }

        Centre(gram, regressors, regressors.Unpenalised.Select(column => Smooth(time => column[time])));
        gram.Mirror();
        return gram;

        // Σx, for the x that has these values in the rows used.
        double[] Smooth(Func<int, double> valueAt)
        {
            var (padded, smoothed) = (new double[used.Length + window.Length], new double[used.Length]);
            for (var time = 0; time < used.Length; time++)
            {
                padded[time + window.Length / 2] = used[time] ? valueAt(time) : 0;
            }

            for (var time = 0; time < used.Length; time++)
            {
                cancellation.ThrowIfCancellationRequested();
                smoothed[time] = used[time]
                    ? TensorPrimitives.Dot<double>(window, padded.AsSpan(time, window.Length))
                    : 0;
            }

            return smoothed;
        }
    }

    private static void AddEdge(SquareMatrix steps, Regressors regressors, double[] window, int time, int sign)
    {
        var (before, at) = (SmoothedRow(regressors, window, time - 1), SmoothedRow(regressors, window, time));
        double[] crossing =
            [.. Enumerable.Range(2, steps.Size - 1).Select(lag => sign * regressors.InputAt(time - lag))];
        for (var row = 1; row < steps.Size; row++)
        {
            var target = steps.Row(row).Slice(1, row);
            TensorPrimitives.MultiplyAdd(crossing.AsSpan(0, row), before[row - 1], target, target);
            TensorPrimitives.MultiplyAdd(at.AsSpan(1, row), crossing[row - 1], target, target);
        }
    }

    /// <summary>One row of ΣΦ.</summary>
    private static double[] SmoothedRow(Regressors regressors, double[] window, int time)
    {
        var first = time - window.Length / 2;
        var (from, to) = (Math.Max(first, 0), Math.Min(first + window.Length, regressors.Used.Length));
        var weights = from < to ? window[(from - first)..(to - first)] : [];
        regressors.Mask(weights, from);
        return regressors.Correlate(weights, from);
    }

    /// <summary>With B = ΦᵀU for the unpenalised basis U, this puts Φ - UBᵀ in the place of Φ.</summary>
    /// <param name="smoothed">ΣU.</param>
    private static void Centre(SquareMatrix gram, Regressors regressors, IEnumerable<double[]> smoothed)
    {
        double[][] shares = [.. regressors.Unpenalised.Select(direction => regressors.Correlate(direction))];
        foreach (var (share, column) in shares.Zip(smoothed))
        {
            var cross = regressors.Correlate(column);
            foreach (var (other, direction) in shares.Zip(regressors.Unpenalised))
            {
                TensorPrimitives.MultiplyAdd(other, -TensorPrimitives.Dot<double>(direction, column) / 2, cross, cross);
            }

            for (var row = 0; row < gram.Size; row++)
            {
                TensorPrimitives.MultiplyAdd(cross, -share[row], gram.Row(row), gram.Row(row));
                TensorPrimitives.MultiplyAdd(share, -cross[row], gram.Row(row), gram.Row(row));
            }
        }
    }
}
