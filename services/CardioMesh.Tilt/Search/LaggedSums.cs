using System.Numerics.Tensors;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>The input or the output, some samples ago.</summary>
internal readonly record struct Term(bool IsInput, int Lag);

/// <summary>
/// Means of lagged samples and of their products over any rows, each in constant time. One running sum serves every
/// pair of terms the same distance apart, so all the folds, orders and delays share a hundred passes over the data.
/// </summary>
internal sealed class LaggedSums
{
    private const int MaxLag = Shape.MaxDelay + 2;

    private readonly double[][] signals;
    private readonly double[][] running;
    private readonly double[]?[,] products = new double[4, MaxLag + 1][];

    public LaggedSums(double[] input, double[] output)
    {
        // Centred, so that the differences of running sums keep their digits.
        (InputCentre, OutputCentre) =
            (TensorPrimitives.Average<double>(input), TensorPrimitives.Average<double>(output));
        signals = [Sampling.Padded(output, MaxLag), Sampling.Padded(input, MaxLag)];
        TensorPrimitives.Subtract(signals[0], OutputCentre, signals[0]);
        TensorPrimitives.Subtract(signals[1], InputCentre, signals[1]);
        double[] ones = [.. Enumerable.Repeat(1.0, signals[0].Length)];
        running = [Accumulate(signals[0], ones, 0), Accumulate(signals[1], ones, 0)];
    }

    public double InputCentre { get; }

    public double OutputCentre { get; }

    /// <summary>Measured from the term's centre, as are the products.</summary>
    public double Mean(Term term, Rows rows) =>
        rows.SumOf(running[IndexOf(term)].AsSpan(MaxLag - term.Lag)) / rows.Count;

    public double MeanProduct(Term one, Term other, Rows rows)
    {
        var (newer, older) = one.Lag <= other.Lag ? (one, other) : (other, one);
        var distance = older.Lag - newer.Lag;
        var sums = products[2 * IndexOf(newer) + IndexOf(older), distance] ??=
            Accumulate(signals[IndexOf(newer)], signals[IndexOf(older)], distance);
        return rows.SumOf(sums.AsSpan(MaxLag - newer.Lag)) / rows.Count;
    }

    private static int IndexOf(Term term) => term.IsInput ? 1 : 0;

    private static double[] Accumulate(double[] newer, double[] older, int distance)
    {
        var (sums, sum) = (new double[newer.Length + 1], 0.0);
        for (var k = distance; k < newer.Length; k++)
        {
            sums[k + 1] = sum += newer[k] * older[k - distance];
        }

        return sums;
    }
}
