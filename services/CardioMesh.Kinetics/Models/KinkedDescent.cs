using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>
/// Local least squares for a <see cref="Curve"/>. Its sum of squares has a kink wherever a delay crosses a sample's
/// time, and plain Levenberg-Marquardt stalls there. Between two sample times, in a cell, it is smooth. So each delay
/// is confined to its cell, and moves to a neighbouring cell when that fits better.
/// </summary>
internal sealed class KinkedDescent(FitPoints points, LevenbergMarquardt optimizer, CancellationToken cancellation)
{
    private const int MaxMoves = 40;

    /// <summary>
    /// Seconds by which a cell stops short of the next sample, where the slope is already the next cell's.
    /// </summary>
    private const double Margin = 1e-9;

    private readonly LevenbergMarquardt rough = new() { Tolerance = 1e-5, MaxIterations = 30 };
    private readonly double[] kinks = points.DistinctTimes;

    /// <param name="reach">How many cells to try on each side. With 0, only one that a delay presses against.</param>
    public LeastSquaresFit Minimize(ILeastSquaresProblem problem, double[] start, Bounds[] bounds, int reach = 0)
    {
        var best = Confined(rough.Minimize(problem, start, bounds, cancellation).Parameters);
        for (var move = 0; move < MaxMoves; move++)
        {
            var neighbour = Neighbours(best, bounds, reach).Select(Confined).MinBy(fit => fit.Rss);
            if (neighbour is null || !(neighbour.Rss < best.Rss * (1 - 10 * optimizer.Tolerance)))
            {
                break;
            }

            best = neighbour;
        }

        return best with { Bounds = bounds };

        LeastSquaresFit Confined(double[] parameters)
        {
            var cells = (Bounds[])bounds.Clone();
            foreach (var delay in Delays(bounds))
            {
                cells[delay] = Cell(Interpolation.CountUpTo(kinks, parameters[delay]), bounds[delay]);
            }

            return optimizer.Minimize(problem, parameters, cells, cancellation);
        }
    }

    private IEnumerable<double[]> Neighbours(LeastSquaresFit fit, Bounds[] bounds, int reach)
    {
        foreach (var delay in Delays(bounds))
        {
            var (value, cell) = (fit.Parameters[delay], fit.Bounds[delay]);
            var home = Interpolation.CountUpTo(kinks, value);
            var first = Math.Max(home - Math.Max(reach, value <= cell.Low ? 1 : 0), 0);
            var last = Math.Min(home + Math.Max(reach, value >= cell.High ? 1 : 0), kinks.Length);
            for (var other = first; other <= last; other++)
            {
                var moved = (double[])fit.Parameters.Clone();
                moved[delay] = Cell(other, bounds[delay]).Clamp(value);
                if (other != home && Interpolation.CountUpTo(kinks, moved[delay]) == other)
                {
                    yield return moved;
                }
            }
        }
    }

    private Bounds Cell(int index, Bounds allowed)
    {
        var low = index > 0 ? allowed.Clamp(kinks[index - 1]) : allowed.Low;
        var high = index < kinks.Length ? allowed.Clamp(kinks[index] - Margin) : allowed.High;
        return new(low, Math.Max(low, high));
    }

    private static IEnumerable<int> Delays(Bounds[] bounds) =>
        Enumerable.Range(0, bounds.Length / 3).Select(Curve.Delay).Where(delay => !bounds[delay].IsFixed);
}
