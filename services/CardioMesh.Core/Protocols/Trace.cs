using System.Numerics.Tensors;

namespace CardioMesh.Core.Protocols;

/// <summary>An input at 1 Hz, each value holding for its second, whose mean over any span is quick to find.</summary>
internal sealed class Trace
{
    private readonly double[] sums;

    public Trace(double[] values)
    {
        // Centred, so that running sums of squares keep their digits.
        Values = new double[values.Length];
        TensorPrimitives.Subtract(values, TensorPrimitives.Average<double>(values), Values);
        Variance = TensorPrimitives.SumOfSquares<double>(Values) / values.Length;
        sums = new double[values.Length + 1];
        for (var i = 0; i < values.Length; i++)
        {
            sums[i + 1] = sums[i] + Values[i];
        }
    }

    public double[] Values { get; }

    public double Variance { get; }

    public int Length => Values.Length;

    /// <summary>Over the part of the span that the trace has, or NaN where that is under two seconds.</summary>
    public double Mean(double from, double to)
    {
        var (first, last) = (Math.Clamp(from, 0, Length), Math.Clamp(to, 0, Length));
        return last - first >= Math.Min(2, (to - from) / 2)
            ? (SumTo(last) - SumTo(first)) / (last - first)
            : double.NaN;
    }

    private double SumTo(double time)
    {
        var second = Math.Min((int)time, Length - 1);
        return sums[second] + (time - second) * Values[second];
    }
}
