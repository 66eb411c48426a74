using OxyPlot;

namespace CardioMesh.Reports.Figures.Drawing;

/// <summary>Pairs of coordinates, as the caller gave them.</summary>
internal sealed record Samples(double[] X, double[] Y)
{
    public DataPoint this[int index] => new(X[index], Y[index]);

    public static Samples Of(IEnumerable<double> x, IEnumerable<double> y)
    {
        var samples = new Samples([.. x], [.. y]);
        return samples.X.Length == samples.Y.Length
            ? samples
            : throw new ArgumentException($"There are {samples.X.Length} x values and {samples.Y.Length} y values.");
    }

    public bool IsDrawable(int index, Scale x, Scale y) => x.Admits(X[index]) && y.Admits(Y[index]);
}
