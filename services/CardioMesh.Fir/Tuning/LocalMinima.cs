using MathNet.Numerics;

namespace CardioMesh.Fir.Tuning;

/// <summary>Where to start local searches of a deviance that may have several minima.</summary>
internal static class LocalMinima
{
    /// <summary>How far above the best point of the grid a minimum may lie and still be explored.</summary>
    private const double SearchMargin = 8;

    /// <summary>How far above it two points may lie and still have a minimum between them.</summary>
    private const double RefineMargin = 3;

    private const int MaxMinima = 3;

    /// <summary>The lowest points of a grid that have no lower neighbour.</summary>
    /// <param name="axes">None, one or two, with the given spacing.</param>
    /// <param name="evaluate">Takes a point, and what was found at a neighbour if anything.</param>
    public static List<GridPoint> Find(double[][] axes, double spacing, Func<double[], Tuned?, Tuned> evaluate)
    {
        IEnumerable<double[]> origin = [[]];
        var grid = axes.Aggregate(
            origin, (points, axis) => points.SelectMany(point => axis.Select(x => (double[])[.. point, x])));
        var seen = grid.Select(point => Visit(point, null)).ToList();
        var lowest = seen.Min(node => node.Deviance);
        var minima = axes.Length == 1
            ? AlongLine()
            : seen.Where(node => !seen.Any(other => IsLowerNeighbour(other, node)));
        var low = minima.Where(node => node.Deviance <= lowest + SearchMargin);
        return [.. low.OrderBy(node => node.Deviance).Take(MaxMinima)];

        GridPoint Visit(double[] point, GridPoint? near) => new(point, evaluate(point, near?.Tuned));

        bool IsLowerNeighbour(GridPoint other, GridPoint node) =>
            other.Deviance < node.Deviance && Distance.Chebyshev(other.Point, node.Point) < 1.1 * spacing;

        // A line is cheap enough for a second look, halfway between its low points.
        IEnumerable<GridPoint> AlongLine()
        {
            var halfway =
                from pair in seen.Zip(seen.Skip(1))
                let lower = pair.First.Deviance < pair.Second.Deviance ? pair.First : pair.Second
                where lower.Deviance < lowest + RefineMargin
                select Visit([pair.First.Point[0] + spacing / 2], lower);
            var line = seen.Concat(halfway).OrderBy(node => node.Point[0]).ToList();
            return line.Where((node, i) =>
                node.Deviance <= line[Math.Max(i - 1, 0)].Deviance
                    && node.Deviance <= line[Math.Min(i + 1, line.Count - 1)].Deviance);
        }
    }

    internal sealed record GridPoint(double[] Point, Tuned Tuned)
    {
        public double Deviance => Tuned.Deviance;
    }
}
