namespace CardioMesh.Prediction.Features;

/// <summary>Columns of values on a model's grid.</summary>
/// <param name="Rows">Each row's number, which is its time times the rate. Rising, with gaps.</param>
/// <param name="Before">The number of the row before these, where there was one.</param>
internal sealed record Table(long[] Rows, double[][] Columns, long? Before = null)
{
    public int Count => Rows.Length;

    /// <summary>Whether a row is the first of all, or the first after a gap.</summary>
    public bool StartsAfresh(int index) => Rows[index] - 1 != (index > 0 ? Rows[index - 1] : Before);

    public double[] Times(double rate) => Array.ConvertAll(Rows, row => row / rate);

    /// <summary>The runs of rows without a gap.</summary>
    public IEnumerable<Range> Segments()
    {
        for (int start = 0, end = 1; end <= Count; end++)
        {
            if (end == Count || StartsAfresh(end))
            {
                yield return start..end;
                start = end;
            }
        }
    }
}
