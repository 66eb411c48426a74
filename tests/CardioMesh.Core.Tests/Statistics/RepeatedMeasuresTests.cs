using CardioMesh.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Core.Tests.Statistics;

public class RepeatedMeasuresTests
{
    /// <summary>Four judges of six targets: table 2 of Shrout and Fleiss (1979).</summary>
    private static readonly double[][] Judges =
        [[9, 6, 8, 7, 10, 6], [2, 1, 4, 1, 5, 2], [5, 3, 6, 2, 6, 4], [8, 2, 8, 6, 9, 7]];

    [Fact]
    public void The_icc_and_the_error_are_those_of_shrout_and_fleiss()
    {
        var found = new Repeatability(Judges);

        // The interval is what the R package psych prints for this table.
        Assert.Equal([0.29, 0.02, 0.76], [found.Icc().Value, found.Icc().Low, found.Icc().High], (a, b) =>
            Math.Abs(a - b) < 0.005);
        Assert.Equal(1.02, Math.Pow(found.TypicalError("").Value, 2), tolerance: 0.005);
        Assert.Equal(2.772 * Math.Sqrt(1.02), found.SmallestDetectableChange("").Value, tolerance: 0.005);
    }

    [Fact]
    public void The_intervals_of_the_icc_and_the_typical_error_cover_the_truth()
    {
        var random = new Random(1);
        var all = Enumerable.Range(0, 2000).Select(_ =>
        {
            double[] levels = [.. Normal.Samples(random, 30, 6).Take(15)];
            return new Repeatability([Repeat(), Repeat()]);

            double[] Repeat() => Array.ConvertAll(levels, level => Normal.Sample(random, level, 3));
        }).ToList();

        Assert.InRange(all.Count(one => one.Icc() is { Low: <= 0.8, High: >= 0.8 }) / 2000.0, 0.935, 0.97);
        Assert.InRange(all.Count(one => one.TypicalError("") is { Low: <= 3, High: >= 3 }) / 2000.0, 0.935, 0.965);
    }

    [Fact]
    public void Friedman_with_ties_is_scipys()
    {
        var found = Friedman.Of(Judges);

        Assert.Equal(15.610169491525433, found.ChiSquared, tolerance: 1e-9);
        Assert.Equal(0.0013629399171535856, found.P, tolerance: 1e-12);
    }

    /// <summary>Rubin's eight schools, whose posterior means Gelman and others (2013) give in section 5.5.</summary>
    [Fact]
    public void Shrinkage_gives_the_eight_schools()
    {
        var found = Shrinkage.Of([28, 8, -3, 7, -1, 1, 18, 12], [15, 10, 16, 11, 9, 11, 10, 18]);

        Assert.Equal([11, 8, 6, 8, 5, 6, 11, 8], found, (a, b) => Math.Abs(a - b) < 0.6);
    }
}
