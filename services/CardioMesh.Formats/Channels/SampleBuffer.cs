using System.Runtime.CompilerServices;

namespace CardioMesh.Formats.Channels;

/// <summary>
/// A column of doubles of unknown length, in which NaN is a missing cell. It grows in chunks, so a long file is never
/// copied while it is read, and an empty stretch takes no memory.
/// </summary>
internal sealed class SampleBuffer
{
    private const int ChunkBits = 14;
    private const int ChunkLength = 1 << ChunkBits;

    private double[][] chunks = [];

    /// <summary>One past the last row that was set.</summary>
    public int Length { get; private set; }

    /// <summary>The stretches that hold values, each with its first row, for passes over a long column.</summary>
    public IEnumerable<(int Start, double[] Values)> Chunks =>
        chunks.Select((values, chunk) => (Start: chunk << ChunkBits, Values: values))
            .Where(run => run.Values is not null);

    public double this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var (chunk, offset) = (row >> ChunkBits, row & (ChunkLength - 1));
            return chunk < chunks.Length && chunks[chunk] is { } values && offset < values.Length
                ? values[offset]
                : double.NaN;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set
        {
            var (chunk, offset) = (row >> ChunkBits, row & (ChunkLength - 1));
            if (chunk >= chunks.Length || chunks[chunk] is not { } values || offset >= values.Length)
            {
                values = Grow(chunk, offset);
            }

            values[offset] = value;
            Length = Math.Max(Length, row + 1);
        }
    }

    public void Add(double value) => this[Length] = value;

    public void Truncate(int length)
    {
        for (var row = length; row < Length; row++)
        {
            this[row] = double.NaN;
        }

        Length = Math.Min(Length, length);
    }

    /// <summary>How many values there are, and one past the row of the last.</summary>
    public (int Count, int End) Extent()
    {
        var (count, end) = (0, 0);
        foreach (var (start, values) in Chunks)
        {
            for (var offset = 0; offset < values.Length; offset++)
            {
                if (!double.IsNaN(values[offset]))
                {
                    (count, end) = (count + 1, start + offset + 1);
                }
            }
        }

        return (count, end);
    }

    /// <summary>Makes every zero a missing cell, and returns how many there were.</summary>
    public int RemoveZeros()
    {
        var zeros = 0;
        foreach (var (_, values) in Chunks)
        {
            foreach (ref var value in values.AsSpan())
            {
                if (value == 0)
                {
                    (value, zeros) = (double.NaN, zeros + 1);
                }
            }
        }

        return zeros;
    }

    /// <summary>
    /// Up to a few thousand of the values, evenly spread and in rising order: enough to judge magnitudes.
    /// </summary>
    public List<double> SortedSample(Func<int, double>? valueAt = null)
    {
        valueAt ??= row => this[row];
        var sample = new List<double>();
        var stride = Math.Max(1, Length / 2048);
        for (var row = 0; row < Length; row++)
        {
            if (valueAt(row) is var value && !double.IsNaN(value) && value != 0)
            {
                sample.Add(value);
                row += stride - 1;
            }
        }

        sample.Sort();
        return sample;
    }

    /// <summary>The median of the values other than zero, or null where there are none.</summary>
    public double? Typical() => Middle(SortedSample());

    /// <summary>The median change from row to row, repeats aside.</summary>
    public double? TypicalStep() => Middle(SortedSample(row => this[row + 1] - this[row]));

    private static double? Middle(List<double> sorted) => sorted.Count > 0 ? sorted[sorted.Count / 2] : null;

    private double[] Grow(int chunk, int offset)
    {
        if (chunk >= chunks.Length)
        {
            Array.Resize(ref chunks, 2 * chunk + 1);
        }

        // The first chunk starts small, because most files are short and some have a hundred columns.
        var values = GC.AllocateUninitializedArray<double>(
            chunk > 0 ? ChunkLength : Math.Min(ChunkLength, 2 * offset + 16));
        Array.Fill(values, double.NaN);
        chunks[chunk]?.CopyTo(values, 0);
        return chunks[chunk] = values;
    }
}
