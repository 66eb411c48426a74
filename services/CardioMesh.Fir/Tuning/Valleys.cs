using MathNet.Numerics;

namespace CardioMesh.Fir.Tuning;

/// <summary>Where to start local searches of a deviance that may have several minima.</summary>
internal static class Valleys
{
    /// <summary>How far above the best point of the grid a valley may lie and still be explored.</summary>
    private const double Promising = 8;

    /// <summary>
    /// How far above it the ground may lie and still be flat enough to hide a valley between two points.
    /// </summary>
    private const double Level = 3;

    private const int MaxValleys = 3;

    /// <summary>The lowest points of a grid that have no lower neighbour.</summary>
    /// <param name="axes">None, one or two, with the given spacing.</param>
    /// <param name="evaluate">Takes a point, and what was found at a neighbour if anything.</param>
    public static List<Site> Find(double[][] axes, double spacing, Func<double[], Tuned?, Tuned> evaluate)
    {
        IEnumerable<double[]> origin = [[]];
        var grid = axes.Aggregate(
            origin, (points, axis) => points.SelectMany(point => axis.Select(x => (double[])[.. point, x])));
        var seen = grid.Select(point => Visit(point, null)).ToList();
        var lowest = seen.Min(site => site.Height);
        var bottoms = axes.Length == 1
            ? AlongLine()
            : seen.Where(site => !seen.Any(other => IsLowerNeighbour(other, site)));
        return
        [
            .. bottoms.Where(site => site.Height <= lowest + Promising).OrderBy(site => site.Height).Take(MaxValleys),
        ];

        Site Visit(double[] point, Site? near) => new(point, evaluate(point, near?.Tuned));

        bool IsLowerNeighbour(Site other, Site site) =>
            other.Height < site.Height && Distance.Chebyshev(other.Point, site.Point) < 1.1 * spacing;

        // A line is cheap enough for a second look, halfway between its low points.
        IEnumerable<Site> AlongLine()
        {
            var halfway =
                from pair in seen.Zip(seen.Skip(1))
                let lower = pair.First.Height < pair.Second.Height ? pair.First : pair.Second
                where lower.Height < lowest + Level
                select Visit([pair.First.Point[0] + spacing / 2], lower);
            var line = seen.Concat(halfway).OrderBy(site => site.Point[0]).ToList();
            return line.Where((site, i) =>
                site.Height <= line[Math.Max(i - 1, 0)].Height
                    && site.Height <= line[Math.Min(i + 1, line.Count - 1)].Height);
        }
    }

    internal sealed record Site(double[] Point, Tuned Tuned)
    {
        public double Height => Tuned.Deviance;
    }
}
