using System.Numerics.Tensors;

namespace CardioMesh.Kinetics.Models.Piecewise;

/// <summary>
/// How much lower a sum of squares can be between the time constants of a grid than on them. A quadratic through the
/// neighbouring grid points says how much; a share of its curvature is added for what it leaves out.
/// </summary>
internal static class TauGrid
{
    private const int Last = SegmentSums.GridSize - 1;
    private const double Caution = 1.25;
    private const double CurvatureShare = 0.02;
    private const int Sweeps = 8;

    /// <summary>The least value for one time constant, on the grid or between.</summary>
    public static double Floor(double[] rss)
    {
        var best = TensorPrimitives.IndexOfMin<double>(rss);
        var middle = Math.Clamp(best, 1, Last - 1);
        var slope = (rss[middle + 1] - rss[middle - 1]) / 2;
        var bend = Math.Max(rss[middle + 1] - 2 * rss[middle] + rss[middle - 1], 0);
        var least = bend > Math.Abs(slope) ? rss[middle] - slope * slope / (2 * bend) : rss[best];
        return rss[best] - Caution * (rss[best] - least) - CurvatureShare * bend;
    }

    /// <summary>The most that leaving the grid can bring, from its best point for up to three time constants.</summary>
    public static double Gain(Func<int, int, int, double> rss, int a, int b, int c)
    {
        int[] centre = [Math.Clamp(a, 1, Last - 1), Math.Clamp(b, 1, Last - 1), Math.Clamp(c, 1, Last - 1)];
        double[] offset = [a - centre[0], b - centre[1], c - centre[2]];
        var (slope, bend, middle) = (new double[3], new double[3, 3], At(0, 0, 0, 0));
        for (var i = 0; i < 3; i++)
        {
            var (above, below) = (At(i, 1, i, 0), At(i, -1, i, 0));
            (slope[i], bend[i, i]) = ((above - below) / 2, above - 2 * middle + below);
            for (var j = 0; j < i; j++)
            {
                bend[i, j] = bend[j, i] = (At(i, 1, j, 1) - At(i, 1, j, -1) - At(i, -1, j, 1) + At(i, -1, j, -1)) / 4;
            }
        }

        // Coordinate descent on the quadratic, which keeps to the grid's range.
        var gain = 0.0;
        for (var step = 0; step < 3 * Sweeps; step++)
        {
            var i = step % 3;
            var here = slope[i] + bend[i, 0] * offset[0] + bend[i, 1] * offset[1] + bend[i, 2] * offset[2];
            var wanted = offset[i] - here / Math.Max(bend[i, i], double.Epsilon);
            var move = Math.Clamp(wanted, -Math.Min(centre[i], 3), Math.Min(Last - centre[i], 3)) - offset[i];
            gain -= move * (here + bend[i, i] * move / 2);
            offset[i] += move;
        }

        return Caution * gain + CurvatureShare * (Math.Abs(bend[0, 0]) + Math.Abs(bend[1, 1]) + Math.Abs(bend[2, 2]));

        double At(int i, int byI, int j, int byJ)
        {
            Span<int> point = [centre[0], centre[1], centre[2]];
            point[i] += byI;
            point[j] += byJ;
            return rss(point[0], point[1], point[2]);
        }
    }
}
