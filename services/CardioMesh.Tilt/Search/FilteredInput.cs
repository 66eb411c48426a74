using System.Numerics.Tensors;
using CardioMesh.Tilt.Models;

namespace CardioMesh.Tilt.Search;

/// <summary>The input through one denominator, with its slope, padded so that any delay is only a shift.</summary>
internal sealed class FilteredInput
{
    private readonly double[] level;
    private readonly double[] slope;

    public FilteredInput(Denominator poles, double[] input)
    {
        (Poles, level) = (poles, poles.Filter().Simulate(Sampling.Padded(input, Shape.MaxDelay)));
        slope = new double[level.Length];
        TensorPrimitives.Subtract(level.AsSpan(1), level.AsSpan(..^1), slope.AsSpan(1));
    }

    public Denominator Poles { get; }

    public Moments Against(double[] output, int delay, int from, int to)
    {
        var (start, count) = (Shape.MaxDelay - delay + from, to - from);
        return Moments.Of(level.AsSpan(start, count), slope.AsSpan(start, count), output.AsSpan(from, count));
    }
}
