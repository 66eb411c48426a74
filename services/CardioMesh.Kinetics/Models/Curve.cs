using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.Models;

/// <summary>A baseline plus rises <c>A (1 - exp(-(t - TD) / tau))</c>, each zero until its delay TD.</summary>
/// <param name="Parameters">The baseline, then amplitude, delay and tau of each phase.</param>
/// <param name="Piecewise">Whether each phase is frozen at the value that it has when the next begins.</param>
internal sealed record Curve(double[] Parameters, bool Piecewise)
{
    public const int Baseline = 0;

    /// <summary>Past so many time constants nothing is left, and the exponential would turn subnormal.</summary>
    private const double Spent = 100;

    /// <summary>The times evaluated at once. It is a multiple of a vector's width, so that no digit changes.</summary>
    private const int Block = 2048;

    public int PhaseCount => Parameters.Length / 3;

    public static int Amplitude(int phase) => 1 + 3 * phase;

    public static int Delay(int phase) => 2 + 3 * phase;

    public static int Tau(int phase) => 3 + 3 * phase;

    public double[] At(double[] times) => InBlocks(times, slopes: []);

    /// <summary>How far one phase has risen by a time.</summary>
    public double Rise(int phase, double time)
    {
        var until = Piecewise && phase + 1 < PhaseCount ? Math.Min(time, Parameters[Delay(phase + 1)]) : time;
        return new FirstOrder(Parameters[Amplitude(phase)], Parameters[Tau(phase)], Parameters[Delay(phase)])
            .StepAt(until);
    }

    /// <summary>Data minus curve.</summary>
    public double[] Residuals(Breath[] breaths)
    {
        var residuals = At(breaths.Times());
        TensorPrimitives.Subtract(breaths.Values(), residuals, residuals);
        return residuals;
    }

    /// <summary>The curve's values, and their derivatives by each parameter.</summary>
    public (double[] Values, double[][] Slopes) Linearize(double[] times)
    {
        var slopes = Array.ConvertAll(Parameters, _ => GC.AllocateUninitializedArray<double>(times.Length));
        return (InBlocks(times, slopes), slopes);
    }

    /// <param name="stride">The distance between the Jacobian's columns.</param>
    public static void Evaluate(
        ReadOnlySpan<double> parameters,
        bool piecewise,
        ReadOnlySpan<double> times,
        Span<double> values,
        Span<double> jacobian,
        int stride)
    {
        var (count, phases) = (times.Length, parameters.Length / 3);
        values[..count].Fill(parameters[Baseline]);
        jacobian[..count].Fill(1);

        // Last to first, because a frozen phase also depends on the next one's delay.
        for (var phase = phases - 1; phase >= 0; phase--)
        {
            var (amplitude, delay, rate) =
                (parameters[Amplitude(phase)], parameters[Delay(phase)], 1 / parameters[Tau(phase)]);
            var end = piecewise && phase + 1 < phases ? parameters[Delay(phase + 1)] : double.PositiveInfinity;
            var byAmplitude = jacobian.Slice(Amplitude(phase) * stride, count);
            var byDelay = jacobian.Slice(Delay(phase) * stride, count);
            var byTau = jacobian.Slice(Tau(phase) * stride, count);
            var i = 0;
            for (; i <= count - Vector<double>.Count && end == double.PositiveInfinity; i += Vector<double>.Count)
            {
                var since = new Vector<double>(times[i..]) - new Vector<double>(delay);
                var elapsed = Vector.ClampNative(since * rate, default, new(Spent));
                var left = Vector.Exp(-elapsed);
                var slope = (left * (amplitude * rate)) & Vector.GreaterThan<double>(elapsed, default);
                (Vector<double>.One - left).CopyTo(byAmplitude[i..]);
                (-slope).CopyTo(byDelay[i..]);
                (-elapsed * slope).CopyTo(byTau[i..]);
                (new Vector<double>(values[i..]) + amplitude * (Vector<double>.One - left)).CopyTo(values[i..]);
            }

            for (; i < count; i++)
            {
                var elapsed = Math.Clamp(((times[i] < end ? times[i] : end) - delay) * rate, 0, Spent);
                var left = elapsed > 0 ? Math.Exp(-elapsed) : 1;
                var slope = elapsed > 0 ? amplitude * rate * left : 0;
                (byAmplitude[i], byDelay[i], byTau[i]) = (1 - left, -slope, -elapsed * slope);
                values[i] += amplitude * (1 - left);
                if (times[i] > end)
                {
                    jacobian[Delay(phase + 1) * stride + i] += slope;
                }
            }
        }
    }

    /// <summary>The values. A whole Jacobian would stay in the pool after the call, however long the record.</summary>
    /// <param name="slopes">The Jacobian's columns to fill, or none.</param>
    private double[] InBlocks(double[] times, double[][] slopes)
    {
        var values = new double[times.Length];
        var jacobian = ArrayPool<double>.Shared.Rent(Math.Min(Block, times.Length) * Parameters.Length);
        for (var first = 0; first < times.Length; first += Block)
        {
            var count = Math.Min(Block, times.Length - first);
            Evaluate(Parameters, Piecewise, times.AsSpan(first, count), values.AsSpan(first), jacobian, count);
            for (var k = 0; k < slopes.Length; k++)
            {
                jacobian.AsSpan(k * count, count).CopyTo(slopes[k].AsSpan(first));
            }
        }

        ArrayPool<double>.Shared.Return(jacobian);
        return values;
    }
}
