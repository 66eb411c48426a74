using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// The running sums of one phase for a grid of time constants. Taking in one more point costs a few multiplications
/// for each, after which the phase's <see cref="Segment"/> is known without another look at the data.
/// </summary>
internal sealed class SegmentSums
{
    public const int GridSize = 40;

    private readonly double[] values;

    /// <summary>
    /// By point and time constant: the share of the remaining rise that is made since the point before.
    /// </summary>
    private readonly double[] advances;

    // By time constant: the unit rise u at the last point, and the sums of u, u² and u y.
    private readonly double[] rise = new double[GridSize];
    private readonly double[] sumU = new double[GridSize];
    private readonly double[] sumUu = new double[GridSize];
    private readonly double[] sumUy = new double[GridSize];
    private double sumY;
    private double sumYy;
    private int first;
    private int next;

    /// <param name="centre">Taken off every value, so that the sums lose few digits.</param>
    public SegmentSums(FitPoints points, PhaseBounds phase, double centre)
    {
        Taus = [.. Enumerable.Range(0, GridSize).Select(k => phase.TauAt(k / (GridSize - 1.0)))];
        values = Array.ConvertAll(points.Values, value => value - centre);
        advances = new double[points.Count * GridSize];
        for (var i = points.BeforeCount; i < points.Count; i++)
        {
            var elapsed = points.Times[i] - (i > points.BeforeCount ? points.Times[i - 1] : 0);
            for (var k = 0; k < GridSize; k++)
            {
                advances[i * GridSize + k] = 1 - Math.Exp(-elapsed / Taus[k]);
            }
        }
    }

    public double[] Taus { get; }

    public Segment this[int k]
    {
        get
        {
            // The curve is s (1 - w) + e w, where w is the rise over its value at the last point.
            var scale = rise[k] > 0 ? 1 / rise[k] : 0;
            var (w, ww, wy) = (sumU[k] * scale, sumUu[k] * scale * scale, sumUy[k] * scale);
            return new(Math.Max(next - first - 2 * w + ww, 0), w - ww, ww, sumY - wy, wy, sumYy);
        }
    }

    /// <summary>
    /// Begins a phase at a point, or with -1 the first phase, which also holds any points before the onset.
    /// </summary>
    public void StartAt(int point)
    {
        (first, next, sumY, sumYy) = (point + 1, point + 1, 0, 0);
        foreach (var sums in (ReadOnlySpan<double[]>)[rise, sumU, sumUu, sumUy])
        {
            Array.Clear(sums);
        }
    }

    public void ExtendTo(int point)
    {
        for (; next <= point; next++)
        {
            var y = values[next];
            (sumY, sumYy) = (sumY + y, sumYy + y * y);
            var advance = advances.AsSpan(next * GridSize, GridSize);
            for (var k = 0; k < GridSize; k++)
            {
                var u = rise[k] += (1 - rise[k]) * advance[k];
                sumU[k] += u;
                sumUu[k] += u * u;
                sumUy[k] += u * y;
            }
        }
    }
}
