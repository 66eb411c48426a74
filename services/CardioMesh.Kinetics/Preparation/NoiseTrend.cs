using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>
/// How much noisier the window's start is than its end. Noise grows with the signal, so in recovery it is largest just
/// where tau is decided. The start is never taken to be quieter.
/// </summary>
internal sealed class NoiseTrend
{
    /// <summary>Chi-squared for a one-sided 10%: missing a noisier start costs more than imagining one.</summary>
    private const double CriticalChiSquared = 1.64;

    private readonly Curve curve;
    private readonly double[] ends;
    private readonly double growth;

    /// <summary>Takes the noise's log to follow the curve, and fits that slope by maximum likelihood.</summary>
    public NoiseTrend(Curve curve, Breath[] breaths)
    {
        var times = breaths.Times();
        this.curve = curve;
        ends = curve.At([times.Where(time => time > 0).DefaultIfEmpty().Min(), times.Max()]);
        var (squares, remaining, weights) = (curve.Residuals(breaths), Remaining(times), new double[times.Length]);
        TensorPrimitives.Multiply(squares, squares, squares);

        // The deviance is convex, so one that rises from the start has its least there.
        var best = Deviance(0.01) >= Deviance(0) ? 0 : GoldenSection.Minimize(Deviance, 0, 2, 0.01);
        growth = Deviance(0) - Deviance(best) > CriticalChiSquared ? best : 0;

        double Deviance(double rate)
        {
            TensorPrimitives.Multiply(remaining, -2 * rate, weights);
            TensorPrimitives.Exp(weights, weights);
            return squares.Length * Math.Log(TensorPrimitives.Dot<double>(squares, weights))
                + 2 * rate * TensorPrimitives.Sum<double>(remaining);
        }
    }

    /// <summary>The noise's size at each time, relative to that at the window's end.</summary>
    public double[] At(double[] times) => growth == 0
        ? [.. Enumerable.Repeat(1.0, times.Length)]
        : Array.ConvertAll(Remaining(times), share => Math.Exp(growth * share));

    /// <summary>The share of the window's change that is still to come: 1 at its start, 0 at its end.</summary>
    private double[] Remaining(double[] times) => Array.ConvertAll(
        curve.At(times), level => (ends[1] - level) / (ends[1] - ends[0]) is > 0 and var share ? Math.Min(
            share, 1) : 0);
}
