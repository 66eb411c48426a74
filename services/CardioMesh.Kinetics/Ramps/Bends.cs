using CardioMesh.Core.Numerics;

namespace CardioMesh.Kinetics.Ramps;

/// <summary>
/// Where one channel turns upwards against another, as in Beaver, Wasserman and Whipp's (1986) V-slope.
/// </summary>
internal static class Bends
{
    /// <summary>
    /// A real curve is no two straight lines, and its misfit does not average out as noise would. So however many
    /// points
    /// a panel has, it counts as six independent ones.
    /// </summary>
    private const double Temper = 3;

    /// <summary>Breaths follow two lines no better than to this share, so that noiseless data stay finite.</summary>
    private const double BestFit = 0.002;

    private const int LeastPoints = 10;

    /// <summary>The log of how much better two lines that join at each knot fit than one. Never negative.</summary>
    public static double[] Evidence(double[] x, double[] y, double[] knots)
    {
        if (x.Length < LeastPoints)
        {
            return new double[knots.Length];
        }

        double[] ones = [.. x.Select(_ => 1.0)];
        var floor = BestFit * BestFit * y.Sum(value => value * value) + double.Epsilon;
        var straight = Fit(ones, x).Scatter;
        return Array.ConvertAll(knots, knot =>
        {
            var above = x.Count(value => value > knot);
            return Math.Min(above, x.Length - above) >= 2
                && Fit(ones, x, [.. x.Select(value => Math.Max(value - knot, 0))]) is { LastSlope: > 0 } bent
                    ? Temper * Math.Log(straight / bent.Scatter)
                    : 0;
        });

        (double Scatter, double LastSlope) Fit(params double[][] columns)
        {
            double[] residuals = [.. y];
            var slopes = new QrFactors([.. columns.Select(column => column.ToArray())]).Regress(residuals);
            return (floor + residuals.Sum(value => value * value), slopes[^1]);
        }
    }
}
