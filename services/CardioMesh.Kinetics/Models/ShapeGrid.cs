using System.Numerics.Tensors;
using CardioMesh.Core.Signals;

namespace CardioMesh.Kinetics.Models;

/// <summary>
/// The inner products of the data, of phase II at every delay and tau of a grid, and of several slow components.
/// Amplitudes enter linearly, so these hold all that a fit or an evidence needs. The baseline is integrated out.
/// </summary>
internal sealed class ShapeGrid
{
    private readonly double[] times;
    private readonly double[] weights;

    // The weights times: one, the data, and each slow component.
    private readonly double[][] columns;
    private readonly double[] sums;

    /// <param name="values">Above the baseline, and turned so that the response rises.</param>
    /// <param name="weights">Null where they are all 1.</param>
    /// <param name="baselineWeight">How many points of weight 1 the known baseline is worth, or 0.</param>
    public ShapeGrid(
        double[] times, double[] values, double[]? weights, double baselineWeight, Axis slowDelays, Axis slowLogTaus)
    {
        double[] ones = [.. Enumerable.Repeat(1.0, times.Length)];
        weights ??= ones;
        (this.times, this.weights, SlowDelays, SlowLogTaus) = (times, weights, slowDelays, slowLogTaus);
        double[][] plain =
        [
            ones,
            values,
            .. Enumerable.Range(0, slowDelays.Count * slowLogTaus.Count).Select(SlowShape),
        ];
        columns = Array.ConvertAll(plain, column => Times(column, weights));
        sums = Array.ConvertAll(columns, column => TensorPrimitives.Sum<double>(column));
        BaselineVariance = 1 / (sums[0] + baselineWeight);
        SlowSlow = [.. plain.Skip(2).Select((shape, k) => Product(shape, sums[k + 2], k + 2))];
        SlowData = [.. plain.Skip(2).Select((shape, k) => Product(shape, sums[k + 2], 1))];

        double Product(double[] one, double sum, int other) =>
            TensorPrimitives.Dot<double>(one, columns[other]) - BaselineVariance * sum * sums[other];
    }

    public Axis SlowDelays { get; }

    public Axis SlowLogTaus { get; }

    public int SlowCount => columns.Length - 2;

    /// <summary>Of the baseline given all else, in units of a point's variance.</summary>
    public double BaselineVariance { get; }

    public double[] SlowSlow { get; }

    public double[] SlowData { get; }

    /// <param name="delayOffset">From the cell's middle, in cells.</param>
    public (double Delay, double Tau) Slow(int index, double delayOffset = 0, double tauOffset = 0) => (
        SlowDelays[index / SlowLogTaus.Count + delayOffset],
        Math.Exp(SlowLogTaus[index % SlowLogTaus.Count + tauOffset]));

    /// <summary>The baseline that is best for these amplitudes, above the known one.</summary>
    public double Baseline(in PhaseProducts phase, double amplitude, int slow, double slowRise) =>
        BaselineVariance * (sums[1] - amplitude * phase.Sum - (slow < 0 ? 0 : slowRise * sums[slow + 2]));

    /// <summary>What turns a slow component's rise by the last point into its amplitude.</summary>
    public double AmplitudePerRise(double delay, double tau) => 1 / (1 - Math.Exp((delay - times[^1]) / tau));

    /// <summary>For each tau in turn, each delay in turn.</summary>
    /// <param name="withSlow">Takes the products with the slow components, cell after cell.</param>
    public PhaseProducts[] Scan(Axis logTaus, Axis delays, Span<double> withSlow)
    {
        var cells = new PhaseProducts[logTaus.Count * delays.Count];
        var late = Interpolation.CountUpTo(times, delays[delays.Count - 1]);
        var (decay, weighted) = (new double[times.Length - late], new double[times.Length - late]);
        Span<double> lateSums = stackalloc double[columns.Length], all = stackalloc double[columns.Length];
        Span<double> decayed = stackalloc double[columns.Length];
        for (var c = 0; c < columns.Length; c++)
        {
            lateSums[c] = TensorPrimitives.Sum(columns[c].AsSpan(late));
        }

        for (var row = 0; row < logTaus.Count; row++)
        {
            // Phase II is one less a decay. Its sums are taken once, at the last delay, and carried to earlier ones.
            var rate = Math.Exp(-logTaus[row]);
            Decay(times.AsSpan(late), delays[delays.Count - 1], rate, decay);
            TensorPrimitives.Multiply(decay, weights.AsSpan(late), weighted);
            var squares = TensorPrimitives.Dot<double>(decay, weighted);
            var (first, fade) = (late, Math.Exp(-delays.Step * rate));
            lateSums.CopyTo(all);
            for (var c = 0; c < columns.Length; c++)
            {
                decayed[c] = TensorPrimitives.Dot(decay, columns[c].AsSpan(late));
            }

            for (var column = delays.Count - 1; column >= 0; column--)
            {
                while (first > 0 && times[first - 1] > delays[column])
                {
                    var left = Math.Exp((delays[column] - times[--first]) * rate);
                    squares += weights[first] * left * left;
                    for (var c = 0; c < columns.Length; c++)
                    {
                        all[c] += columns[c][first];
                        decayed[c] += columns[c][first] * left;
                    }
                }

                var (cell, sum) = (row * delays.Count + column, all[0] - decayed[0]);
                var shared = BaselineVariance * sum;
                cells[cell] = new(
                    sum, sum - decayed[0] + squares - shared * sum, all[1] - decayed[1] - shared * sums[1]);
                for (var c = 2; c < columns.Length; c++)
                {
                    withSlow[cell * SlowCount + c - 2] = all[c] - decayed[c] - shared * sums[c];
                    decayed[c] *= fade;
                }

                (decayed[0], decayed[1], squares) = (decayed[0] * fade, decayed[1] * fade, squares * fade * fade);
            }
        }

        return cells;
    }

    private static void Decay(ReadOnlySpan<double> times, double delay, double rate, Span<double> decay)
    {
        // Past 100 time constants nothing is left, and the exponential would turn to slow subnormal numbers.
        for (var i = 0; i < times.Length; i++)
        {
            var elapsed = (times[i] - delay) * rate;
            decay[i] = elapsed > 100 ? -100 : elapsed > 0 ? -elapsed : 0;
        }

        TensorPrimitives.Exp(decay, decay);
    }

    private static double[] Times(double[] one, double[] other)
    {
        var product = new double[one.Length];
        TensorPrimitives.Multiply(one, other, product);
        return product;
    }

    /// <summary>Scaled to reach 1 at the last point.</summary>
    private double[] SlowShape(int index)
    {
        var (delay, tau) = Slow(index);
        var shape = new double[times.Length];
        Decay(times, delay, 1 / tau, shape);
        TensorPrimitives.Subtract(1, shape, shape);
        TensorPrimitives.Multiply(shape, AmplitudePerRise(delay, tau), shape);
        return shape;
    }
}

/// <summary>Of phase II with an amplitude of 1: its weighted sum, and its products with itself and the data.</summary>
internal readonly record struct PhaseProducts(double Sum, double Self, double Data)
{
    /// <summary>Whether it rises within the window, so that the data say something of its amplitude.</summary>
    public bool IsSeen => Self > 1e-9 * Sum && Sum > 1e-6;
}
