using System.Numerics;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// The first phase up to one joint, or the last from one joint on: a parabola for each time constant.
/// </summary>
internal sealed class EndPhase
{
    private readonly double[] weights = new double[SegmentSums.GridSize];
    private readonly double[] levels = new double[SegmentSums.GridSize];
    private readonly double[] leasts = new double[SegmentSums.GridSize];

    public EndPhase(Func<int, Parabola> parabola)
    {
        for (var k = 0; k < SegmentSums.GridSize; k++)
        {
            (weights[k], levels[k], leasts[k]) = parabola(k);
        }

        (Least, Floor) = (leasts.Min(), TauGrid.Floor(leasts));
    }

    /// <summary>The least sum of squares on the grid, whatever the level at the joint.</summary>
    public double Least { get; }

    /// <summary>The same for any time constant, on the grid or between.</summary>
    public double Floor { get; }

    public Parabola this[int k] => new(weights[k], levels[k], leasts[k]);

    /// <summary>The least <see cref="Parabola.Meet"/> over the grid. This is the search's innermost loop.</summary>
    public double LeastWith(Parabola other)
    {
        var (weight, level) = (Vector.Create(other.Weight), Vector.Create(other.Level));
        var least = Vector.Create(double.MaxValue);
        for (var k = 0; k < SegmentSums.GridSize; k += Vector<double>.Count)
        {
            var (own, gap) = (new Vector<double>(weights, k), new Vector<double>(levels, k) - level);
            least = Vector.MinNative(least, new Vector<double>(leasts, k) + gap * gap * own * weight / (own + weight));
        }

        var result = least[0];
        for (var lane = 1; lane < Vector<double>.Count; lane++)
        {
            result = least[lane] < result ? least[lane] : result;
        }

        return other.Least + result;
    }

    public int BestWith(Parabola other) => Enumerable.Range(0, SegmentSums.GridSize).MinBy(k => this[k].Meet(other));
}
