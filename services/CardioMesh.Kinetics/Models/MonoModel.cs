using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>
/// One rise. Its sum of squares is cheap to map over the whole of the bounds, so each of the map's lowest local minima
/// is refined cell by cell.
/// </summary>
internal sealed class MonoModel(PhaseBounds phase, CancellationToken cancellation) : IKineticsModel
{
    private const int TauCells = 16, DelayCells = 30, MaxStarts = 4;

    /// <summary>A minimum this many residual variances above the best one is no rival.</summary>
    private const double RivalVariances = 40;

    public string Name => "mono";

    public PhaseBounds[] Phases => [phase];

    public int MinPoints => 7;

    public CurveFit Fit(FitPoints points) => Fit(points, reach: 3);

    public CurveFit Sketch(FitPoints points) => Fit(points, reach: 0);

    private CurveFit Fit(FitPoints points, int reach)
    {
        points.Require(MinPoints);
        var problem = new CurveProblem(points, piecewise: false);
        var bounds = problem.BoundsOf(Phases, Bounds.None);
        var descent = new KinkedDescent(points, LevenbergMarquardt.Default, cancellation);
        var (starts, rivals) = Map(points, bounds);
        var fits = starts.ConvertAll(start => descent.Minimize(problem, start, bounds, reach));
        return new CurveFit(fits.MinBy(fit => fit.Rss)!, Piecewise: false, [.. fits, .. rivals]);
    }

    /// <returns>The local minima, and the best curve at each tau and at each delay, for the intervals.</returns>
    private (List<double[]> Starts, IEnumerable<LeastSquaresFit> Rivals) Map(FitPoints points, Bounds[] bounds)
    {
        var level = points.Baseline ?? TensorPrimitives.Average<double>(points.Values);
        var above = Array.ConvertAll(points.Values, value => value - level);
        var grid = new ShapeGrid(points.Times, above, null, points.Baseline is null ? 0 : 1e12, default, default);
        var taus = Axis.OverLog(phase.Tau, TauCells);
        var delays = Axis.Over(phase.Delay with { High = phase.Delay.Clamp(points.Times[^1]) }, DelayCells);
        var cells = grid.Scan(taus, delays, []);
        var falls = Array.ConvertAll(cells, cell => cell.IsSeen ? cell.Data * cell.Data / cell.Self : 0);

        // The valley runs across the grid, so each tau is judged by its best delay.
        var rows = Enumerable.Range(0, taus.Count)
            .Select(
                row => row * delays.Count + TensorPrimitives.IndexOfMax(falls.AsSpan(row * delays.Count, delays.Count)))
            .ToArray();
        var best = rows.Max(cell => falls[cell]);
        var total = TensorPrimitives.SumOfSquares<double>(above);
        var least = best - RivalVariances * Math.Abs(total - best) / points.Count;
        var rivals = Enumerable.Range(0, delays.Count).Select(BestOfColumn).Concat(rows)
            .Where(cell => falls[cell] >= least)
            .Select(cell => new LeastSquaresFit(Start(cell), bounds, total - falls[cell], StopReason.IterationLimit));
        List<double[]> starts =
        [
            .. rows.Where((cell, row) => falls[cell] >= least
                    && (row == 0 || falls[cell] >= falls[rows[row - 1]])
                    && (row == rows.Length - 1 || falls[cell] >= falls[rows[row + 1]]))
                .OrderByDescending(cell => falls[cell])
                .Take(MaxStarts)
                .Select(Start),
        ];
        return (starts, rivals);

        int BestOfColumn(int column)
        {
            var found = column;
            for (var cell = column; cell < falls.Length; cell += delays.Count)
            {
                found = falls[cell] > falls[found] ? cell : found;
            }

            return found;
        }

        double[] Start(int cell)
        {
            var amplitude = cells[cell].IsSeen ? cells[cell].Data / cells[cell].Self : 0;
            var baseline = level + grid.Baseline(cells[cell], amplitude, slow: -1, 0);
            return [baseline, amplitude, delays[cell % delays.Count], Math.Exp(taus[cell / delays.Count])];
        }
    }
}
