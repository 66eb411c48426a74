using System.Numerics.Tensors;
using CardioMesh.Core.Protocols;

namespace CardioMesh.Spectral.Periods;

/// <summary>
/// Finds an input that is no PRBS or PRTS, such as a square wave or sines, by its coming twice in a row.
/// </summary>
internal static class RepeatSearch
{
    private const int ShortestPeriod = 200;
    private const int LongestPeriod = 2000;

    /// <summary>The share of their variance by which two periods may differ.</summary>
    private const double MostMismatch = 0.05;

    /// <summary>Mismatches that are this close count as equal.</summary>
    private const double Tie = 0.005;

    /// <param name="input">One value for each second from <paramref name="firstTime"/>.</param>
    /// <param name="known">The period, where it was given.</param>
    public static (int Period, Bout Bout)? Find(
        double[] input, double firstTime, int? known, CancellationToken cancellation)
    {
        var centred = new double[input.Length];
        TensorPrimitives.Subtract(input, TensorPrimitives.Average<double>(input), centred);
        var lengths = known is { } given
            ? [given]
            : Enumerable.Range(ShortestPeriod, LongestPeriod - ShortestPeriod + 1);
        var fits = lengths.TakeWhile(length => 2 * length <= input.Length)
            .Select(length => (Period: length, Mismatch: Mismatches(centred, length, cancellation).Min()))
            .Where(fit => fit.Mismatch <= MostMismatch)
            .ToList();
        if (fits.Count == 0)
        {
            return null;
        }

        // Twice the period fits as well as the period does, and a second more or less nearly so.
        var least = fits.Min(fit => fit.Mismatch);
        var shortest = fits.First(fit => fit.Mismatch <= 2 * least + Tie).Period;
        var (period, mismatch) = fits.Where(fit => fit.Period < 1.1 * shortest).MinBy(fit => fit.Mismatch);
        var fitting = Array.ConvertAll(Mismatches(centred, period, cancellation), one => one <= 2 * mismatch + Tie);
        var first = Array.IndexOf(fitting, true);
        var from = firstTime + first;
        var to = from + fitting.Skip(first).TakeWhile(fits => fits).Count() - 1 + 2 * period;
        return (period, Bout.Within(from, to, period, from + Pseudorandom.Prbs.WarmUp));
    }

    /// <summary>
    /// For each second, half the mean squared difference of the next two periods, over their variance.
    /// </summary>
    private static double[] Mismatches(double[] values, int period, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var flat = 1e-3 * TensorPrimitives.SumOfSquares<double>(values) * period / values.Length;
        var mismatches = new double[values.Length - 2 * period + 1];
        var (sum, squares, differences) = (0.0, 0.0, 0.0);
        for (var end = 0; end < values.Length; end++)
        {
            var (entering, leaving) = (values[end], end >= 2 * period ? values[end - 2 * period] : 0);
            var middle = end >= period ? values[end - period] : entering;
            (sum, squares) = (sum + entering - leaving, squares + entering * entering - leaving * leaving);
            differences += Square(entering - middle) - (end >= 2 * period ? Square(middle - leaving) : 0);
            if (end >= 2 * period - 1)
            {
                var spread = squares - sum * sum / (2 * period);
                mismatches[end - 2 * period + 1] = spread > flat ? Math.Max(0, differences) / spread : 1;
            }
        }

        return mismatches;

        static double Square(double value) => value * value;
    }
}
