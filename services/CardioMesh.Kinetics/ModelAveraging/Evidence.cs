using System.Numerics.Tensors;
using CardioMesh.Kinetics.Models;
using MathNet.Numerics.Distributions;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>
/// The posterior weight of each shape of phase II on a grid, alone and with each slow component. The amplitudes are
/// integrated out: phase II's under a flat prior, and the slow rise under a half-normal one. A slow component is as
/// likely as not beforehand.
/// </summary>
internal sealed class Evidence
{
    /// <summary>A shape whose log weight is this far below the best one's is dropped.</summary>
    private const double Negligible = 11;

    private readonly ShapeGrid grid;
    private readonly PhaseProducts[] cells;
    private readonly double[] withSlow;
    private readonly double variance;
    private readonly double priorVariance;

    /// <param name="variance">Of a point of weight 1, raised for serial correlation.</param>
    /// <param name="amplitude">Phase II's, roughly.</param>
    public Evidence(ShapeGrid grid, Axis logTaus, Axis delays, Priors priors, double variance, double amplitude)
    {
        (this.grid, LogTaus, Delays, this.variance) = (grid, logTaus, delays, variance);
        priorVariance = Math.Pow(Priors.SlowScale * amplitude, 2) + variance;
        withSlow = GC.AllocateUninitializedArray<double>(logTaus.Count * delays.Count * grid.SlowCount);
        cells = grid.Scan(logTaus, delays, withSlow);

        // The most that a cell could weigh costs no exponential, and rules most cells out.
        var (alone, most) = (new double[cells.Length], new double[cells.Length]);
        var ofDelays = Enumerable.Range(0, delays.Count).Select(column => priors.OfDelay(delays[column])).ToArray();
        var ofTaus = Enumerable.Range(0, logTaus.Count).Select(row => priors.OfLogTau(logTaus[row])).ToArray();
        for (var cell = 0; cell < cells.Length; cell++)
        {
            var (_, self, data) = cells[cell];
            alone[cell] = cells[cell].IsSeen
                ? data * data / self / (2 * variance) + ofTaus[cell / delays.Count] + ofDelays[cell % delays.Count]
                : double.MinValue;
            most[cell] = alone[cell] + (cells[cell].IsSeen ? LargestSlowGain(cell) : 0);
        }

        var top = TensorPrimitives.Max<double>(most);
        for (var cell = 0; cell < cells.Length; cell++)
        {
            if (most[cell] > top - Negligible && cells[cell].IsSeen)
            {
                Weigh(cell, alone[cell] - top);
            }
        }

        var (slowWeight, total) = (0.0, 0.0);
        foreach (var (_, slow, weight) in Shapes)
        {
            (slowWeight, total) = (slowWeight + (slow < 0 ? 0 : weight), total + weight);
        }

        SlowProbability = slowWeight / total;
    }

    public Axis LogTaus { get; }

    public Axis Delays { get; }

    /// <summary>By rising tau. The weights are not normalised, and <c>Slow</c> is -1 for none.</summary>
    public List<(int Cell, int Slow, double Weight)> Shapes { get; } = new(2048);

    public double SlowProbability { get; }

    /// <summary>The weight in each cell of tau, and in each of the delay.</summary>
    public (double[] ByTau, double[] ByDelay) Marginals()
    {
        var (byTau, byDelay) = (new double[LogTaus.Count], new double[Delays.Count]);
        foreach (var (cell, _, weight) in Shapes)
        {
            byTau[cell / Delays.Count] += weight;
            byDelay[cell % Delays.Count] += weight;
        }

        return (byTau, byDelay);
    }

    /// <summary>A shape's linear parameters at given points of their posterior.</summary>
    /// <param name="slowShare">The share of the slow rise's posterior that lies above it.</param>
    public (double Baseline, double Amplitude, double SlowRise) Linear(
        int cell, int slow, double slowShare, double amplitudeZ, double baselineZ)
    {
        var (rise, both) = (0.0, slow < 0 ? 0 : withSlow[cell * grid.SlowCount + slow]);
        if (slow >= 0)
        {
            var (z, precision) = SlowScore(cell, slow);
            var below = Normal.InvCDF(0, 1, slowShare * Normal.CDF(0, 1, Math.Max(z, -30)));
            rise = Math.Max(z - below, 0) / Math.Sqrt(precision);
        }

        var (_, self, data) = cells[cell];
        var amplitude = (data - both * rise) / self + amplitudeZ * Math.Sqrt(variance / self);
        var baseline = grid.Baseline(cells[cell], amplitude, slow, rise);
        return (baseline + baselineZ * Math.Sqrt(variance * grid.BaselineVariance), amplitude, rise);
    }

    private void Weigh(int cell, double logWeight)
    {
        var (alone, flatPrior) = (Math.Exp(logWeight), 1 / Math.Sqrt(cells[cell].Self));
        Shapes.Add((cell, -1, alone * flatPrior));
        for (var k = 0; k < grid.SlowCount; k++)
        {
            var (z, precision) = SlowScore(cell, k);
            var exponent = logWeight + (z > 0 ? z * z / 2 : 0);
            if (exponent > -Negligible)
            {
                var share = flatPrior * 2 / Math.Sqrt(precision * priorVariance) / grid.SlowCount;
                var positive = z > 0 ? Math.Exp(exponent) - Tail(z) * alone : Tail(-z) * alone;
                Shapes.Add((cell, k, share * positive));
            }
        }
    }

    /// <summary>The normal's upper tail times exp(z²/2), to 0.3% (Börjesson and Sundberg 1979).</summary>
    private static double Tail(double z) => 1 / (Math.Sqrt(Math.Tau) * (0.661 * z + 0.339 * Math.Sqrt(z * z + 5.51)));

    private double LargestSlowGain(int cell)
    {
        var (largest, inverse) = (0.0, 1 / cells[cell].Self);
        var (amplitude, ridge) = (cells[cell].Data * inverse, variance / priorVariance);
        var products = withSlow.AsSpan(cell * grid.SlowCount, grid.SlowCount);
        var (slowData, slowSlow) = (grid.SlowData, grid.SlowSlow);
        for (var k = 0; k < products.Length; k++)
        {
            var left = slowData[k] - products[k] * amplitude;
            var gain = left * Math.Abs(left) / (Math.Abs(slowSlow[k] - products[k] * products[k] * inverse) + ridge);
            largest = gain > largest ? gain : largest;
        }

        return largest / (2 * variance);
    }

    /// <summary>The slow rise's posterior before it is cut off at 0: its mean in SDs, and its precision.</summary>
    private (double Z, double Precision) SlowScore(int cell, int slow)
    {
        var (both, (_, self, data)) = (withSlow[cell * grid.SlowCount + slow], cells[cell]);
        var precision = Math.Abs(grid.SlowSlow[slow] - both * both / self) / variance + 1 / priorVariance;
        return ((grid.SlowData[slow] - both * data / self) / variance / Math.Sqrt(precision), precision);
    }
}
