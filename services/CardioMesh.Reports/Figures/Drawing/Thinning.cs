namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>Leaves out the samples that would not change the picture.</summary>
internal static class Thinning
{
    /// <summary>Stands among the indices where a line is broken.</summary>
    public const int Break = -1;

    private const double ColumnWidth = 0.5;
    private const double PointCell = 2;
    private const int FewPoints = 2000;

    /// <summary>
    /// The first, lowest, highest and last sample of each narrow column (M4, Jugel and others, 2014), so every peak
    /// survives. A gap within one column is too narrow to see, and is closed.
    /// </summary>
    public static List<int> Line(Samples samples, Scale x, Scale y)
    {
        var kept = new List<int>();
        var (column, first, lowest, highest, last) = (0, Break, 0, 0, 0);
        for (var i = 0; i < samples.X.Length; i++)
        {
            if (!samples.IsDrawable(i, x, y))
            {
                continue;
            }

            var cell = x.Cell(samples.X[i], ColumnWidth);
            if (first == Break || cell != column)
            {
                KeepColumn(isBroken: last != i - 1);
                (column, first, lowest, highest) = (cell, i, i, i);
            }

            lowest = samples.Y[i] < samples.Y[lowest] ? i : lowest;
            highest = samples.Y[i] > samples.Y[highest] ? i : highest;
            last = i;
        }

        KeepColumn(isBroken: false);
        return kept;

        void KeepColumn(bool isBroken)
        {
            if (first != Break)
            {
                kept.AddRange(new[] { first, lowest, highest, last }.Distinct().Order());
                kept.AddRange(isBroken ? [Break] : []);
            }
        }
    }

    /// <summary>Of many points, one in each cell smaller than a symbol, so every outlier survives.</summary>
    public static IEnumerable<int> Points(Samples samples, Scale x, Scale y)
    {
        var drawable = Enumerable.Range(0, samples.X.Length).Where(i => samples.IsDrawable(i, x, y));
        return samples.X.Length <= FewPoints
            ? drawable
            : drawable.DistinctBy(i => (x.Cell(samples.X[i], PointCell), y.Cell(samples.Y[i], PointCell)));
    }
}
