using CardioMesh.V1;

namespace CardioMesh.Prediction.Features;

/// <summary>A second-order Butterworth low-pass on every feature, forwards or both ways.</summary>
internal sealed class LowPass : Design
{
    private const int Memory = 2;

    private readonly double b0, a1, a2;
    private readonly bool zeroPhase;

    public LowPass(int width, Vo2Filter filter)
    {
        var k = Math.Tan(Math.PI * filter.Cutoff / filter.Rate);
        var scale = 1 / (1 + Math.Sqrt(2) * k + k * k);
        (b0, a1, a2) = (k * k * scale, 2 * (k * k - 1) * scale, (1 - Math.Sqrt(2) * k + k * k) * scale);
        (Width, zeroPhase) = (width, filter.ZeroPhase);
    }

    public override int Width { get; }

    public override IEnumerable<double[]> Rows(Table features, Vo2State state)
    {
        var memory = state.Filters.Recall(Memory * Width);
        var columns = Array.ConvertAll(features.Columns, column => column.ToArray());
        foreach (var segment in features.Segments())
        {
            for (var column = 0; column < Width; column++)
            {
                var values = columns[column].AsSpan(segment);
                var own = memory.AsSpan(Memory * column, Memory);
                Run(values, own, features.StartsAfresh(segment.Start.Value));
                if (zeroPhase)
                {
                    values.Reverse();
                    Run(values, own, afresh: true);
                    values.Reverse();
                }
            }
        }

        state.Filters.Replace(memory);
        return RowsOf(columns);
    }

    /// <summary>In place, in the transposed direct form. Afresh, it starts settled at the first value.</summary>
    private void Run(Span<double> values, Span<double> z, bool afresh)
    {
        if (afresh)
        {
            (z[0], z[1]) = ((1 - b0) * values[0], (b0 - a2) * values[0]);
        }

        foreach (ref var value in values)
        {
            var fed = b0 * value;
            value = fed + z[0];
            (z[0], z[1]) = (2 * fed - a1 * value + z[1], fed - a2 * value);
        }
    }
}
