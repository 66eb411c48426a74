using System.Numerics;
using System.Runtime.CompilerServices;

namespace CardioMesh.Tilt.Search;

/// <summary>
/// Simulates several second-order models at once, one in each vector lane, and sums what a Gauss-Newton step needs.
/// With <c>w = u / A</c> and <c>v = y / A</c>, the output's derivative is <c>w(k - j)</c> by b_j and <c>-v(k - i)</c>
/// by a_i, so the exact gradient costs one more recursion.
/// </summary>
internal static class OutputErrorPass
{
    /// <summary>a1, a2, b0, b1, b2.</summary>
    public const int Parameters = 5;

    /// <summary>The sum of squares, then Jᵀr, then the lower triangle of JᵀJ by rows.</summary>
    public const int SumCount = 1 + Parameters + Parameters * (Parameters + 1) / 2;

    /// <param name="delayed">The input, already delayed.</param>
    /// <param name="fits">At most as many as there are lanes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(
        ReadOnlySpan<double> delayed, ReadOnlySpan<double> output, List<OutputErrorFit> fits, Span<Vector<double>> sums)
    {
        Vector<double> a1 = Lanes(fits, fit => fit.Trial(0)), a2 = Lanes(fits, fit => fit.Trial(1));
        Vector<double> b0 = Lanes(fits, fit => fit.Trial(2)), b1 = Lanes(fits, fit => fit.Trial(3));
        var b2 = Lanes(fits, fit => fit.Trial(4));
        Vector<double> inputMean = Lanes(fits, fit => fit.InputMean), outputMean = Lanes(fits, fit => fit.OutputMean);
        Vector<double> heldFrom = Lanes(fits, fit => fit.Rows.HeldFrom), heldTo = Lanes(fits, fit => fit.Rows.HeldTo);
        var first = fits[0].Rows.First;

        // Settled at the first input.
        var atOne = Vector<double>.One + a1 + a2;
        var w1 = (new Vector<double>(delayed[0]) - inputMean) / atOne;
        var v1 = w1 * (b0 + b1 + b2) / atOne;
        var (w2, v2) = (w1, v1);

        Vector<double> cost = default, g0 = default, g1 = default, g2 = default, g3 = default, g4 = default;
        Vector<double> h00 = default, h10 = default, h11 = default, h20 = default, h21 = default, h22 = default;
        Vector<double> h30 = default, h31 = default, h32 = default, h33 = default;
        Vector<double> h40 = default, h41 = default, h42 = default, h43 = default, h44 = default;
        for (var k = 0; k < output.Length; k++)
        {
            var w0 = new Vector<double>(delayed[k]) - inputMean - a2 * w2 - a1 * w1;
            var simulated = b0 * w0 + b1 * w1 + b2 * w2;
            if (k >= first)
            {
                var row = new Vector<double>(k);
                var used = Vector.LessThan<double>(row, heldFrom) | Vector.GreaterThanOrEqual<double>(row, heldTo);
                var r = (simulated - (new Vector<double>(output[k]) - outputMean)) & used;
                Vector<double> j0 = -v1 & used, j1 = -v2 & used, j2 = w0 & used, j3 = w1 & used, j4 = w2 & used;
                cost = Add(cost, r, r);
                (g0, g1, g2, g3, g4) = (Add(g0, j0, r), Add(g1, j1, r), Add(g2, j2, r), Add(g3, j3, r), Add(g4, j4, r));
                (h00, h10, h11) = (Add(h00, j0, j0), Add(h10, j1, j0), Add(h11, j1, j1));
                (h20, h21, h22) = (Add(h20, j2, j0), Add(h21, j2, j1), Add(h22, j2, j2));
                (h30, h31, h32, h33) = (Add(h30, j3, j0), Add(h31, j3, j1), Add(h32, j3, j2), Add(h33, j3, j3));
                (h40, h41, h42) = (Add(h40, j4, j0), Add(h41, j4, j1), Add(h42, j4, j2));
                (h43, h44) = (Add(h43, j4, j3), Add(h44, j4, j4));
            }

            (w2, w1, v2, v1) = (w1, w0, v1, simulated - a2 * v2 - a1 * v1);
        }

        // A collection expression makes a call here, for which the JIT would store every sum on each turn of the loop.
        (sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]) = (cost, g0, g1, g2, g3, g4);
        (sums[6], sums[7], sums[8], sums[9], sums[10], sums[11]) = (h00, h10, h11, h20, h21, h22);
        (sums[12], sums[13], sums[14], sums[15]) = (h30, h31, h32, h33);
        (sums[16], sums[17], sums[18], sums[19], sums[20]) = (h40, h41, h42, h43, h44);
    }

    private static Vector<double> Lanes(List<OutputErrorFit> fits, Func<OutputErrorFit, double> value)
    {
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        for (var lane = 0; lane < fits.Count; lane++)
        {
            lanes[lane] = value(fits[lane]);
        }

        return new Vector<double>(lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Add(Vector<double> sum, Vector<double> one, Vector<double> other) =>
        Vector.MultiplyAddEstimate(one, other, sum);
}
