using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>
/// Curves that stand for the whole average, spread evenly through it and so the same in every run. An estimate is the
/// mean of a quantity over them, and its interval their central 95%.
/// </summary>
internal sealed class Posterior : IIntervals
{
    private const int Count = 503;

    /// <summary>A band needs an SD at many times, for which every so many curves are enough.</summary>
    private const int BandStride = 11;

    /// <summary>A bound holds a parameter back where the density at it is over this share of the greatest.</summary>
    private const double PressedShare = 0.5;

    // A rank-1 lattice: each coordinate takes each of its evenly spaced values once, in an order of its own.
    private static readonly double[] Shares = [.. Enumerable.Range(0, Count).Select(i => (i + 0.5) / Count)];
    private static readonly double[] Scores = Array.ConvertAll(Shares, share => Normal.InvCDF(0, 1, share));

    private readonly Curve[] curves = new Curve[Count];
    private readonly Curve[] withSlow;
    private readonly Dictionary<int, double> bounds = [];

    public Posterior(ModelAverage average)
    {
        var evidence = average.Fine;
        var (shapes, taus, delays) = (evidence.Shapes, evidence.LogTaus, evidence.Delays);
        var (total, passed, next) = (shapes.Sum(shape => shape.Weight), shapes[0].Weight, 0);
        for (var i = 0; i < Count; i++)
        {
            while (passed < Shares[i] * total && next + 1 < shapes.Count)
            {
                passed += shapes[++next].Weight;
            }

            var (cell, slow, _) = shapes[next];
            var (baseline, amplitude, rise) =
                evidence.Linear(cell, slow, Shares[i * 193 % Count], Scores[i * 139 % Count], Scores[i * 223 % Count]);
            double[] primary =
            [
                average.Level + average.Sign * baseline,
                average.Sign * amplitude,
                delays[cell % delays.Count + Offset(i * 71)],
                Math.Exp(taus[cell / delays.Count + Offset(i * 311)]),
            ];
            var (delay, tau) = slow < 0 ? default : average.Grid.Slow(slow, Offset(i * 113), Offset(i * 167));
            var slowAmplitude = slow < 0 ? 0 : average.Sign * rise * average.Grid.AmplitudePerRise(delay, tau);
            curves[i] = new(slow < 0 ? primary : [.. primary, slowAmplitude, delay, tau], Piecewise: false);
        }

        withSlow = Array.FindAll(curves, curve => curve.PhaseCount > 1);
        SlowProbability = evidence.SlowProbability;
        var (byTau, byDelay) = evidence.Marginals();
        FindBound(Curve.Tau(0), byTau, Math.Exp(taus.Low), Math.Exp(taus.High), average.Priors.Primary.Tau);
        FindBound(Curve.Delay(0), byDelay, delays.Low, delays.High, average.Priors.Primary.Delay);

        static double Offset(int index) => Shares[index % Count] - 0.5;
    }

    public double SlowProbability { get; }

    public double? BoundOf(int parameter) => bounds.TryGetValue(parameter, out var bound) ? bound : null;

    /// <summary>One curve to draw: the mean delays and time constants, with the amplitudes that fit them.</summary>
    public CurveFit TypicalCurve(FitPoints points, PhaseBounds[] phases)
    {
        var parameters = new double[1 + 3 * phases.Length];
        foreach (
            var index in Enumerable.Range(0, phases.Length).SelectMany(p => new[] { Curve.Delay(p), Curve.Tau(p) }))
        {
            var quantity = Quantity.Parameter(index);
            parameters[index] = Values(index > Curve.Tau(0) ? quantity.AsMinor() : quantity).Average();
        }

        var problem = new CurveProblem(points, piecewise: false);
        var fit = problem.Score(problem.SolveAmplitudes(parameters), problem.BoundsOf(phases, Bounds.None));
        return new(fit, Piecewise: false, []);
    }

    public EstimatedVariance? Error(Quantity quantity)
    {
        var values = new double[Count / BandStride];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = quantity.At(curves[i * BandStride + BandStride / 2]);
        }

        return new(values.Variance(), double.PositiveInfinity);
    }

    /// <summary>The slow component's own quantities are those that it has if it exists.</summary>
    public Estimate Estimate(Quantity quantity, string unit)
    {
        var values = Values(quantity);
        var (mean, sd) = (TensorPrimitives.Average<double>(values), TensorPrimitives.StdDev<double>(values));
        if (sd <= 1e-12 * Math.Abs(mean))
        {
            return Estimates.ValueOnly(values[0], unit);
        }

        var estimate = Estimates.Of(mean, sd, double.PositiveInfinity, unit);
        estimate.Low = ArrayStatistics.QuantileCustomInplace(values, 0.025, QuantileDefinition.Hazen);
        estimate.High = ArrayStatistics.QuantileCustomInplace(values, 0.975, QuantileDefinition.Hazen);
        return estimate;
    }

    private double[] Values(Quantity quantity) =>
        Array.ConvertAll(quantity.OfMinorPhase ? withSlow : curves, quantity.At);

    private void FindBound(int parameter, double[] weights, double low, double high, Bounds allowed)
    {
        foreach (
            var (weight, end, bound) in new[] { (weights[0], low, allowed.Low), (weights[^1], high, allowed.High) })
        {
            var isReached = Math.Abs(end - bound) < 1e-9 * (1 + Math.Abs(bound));
            if (!allowed.IsFixed && isReached && weight > PressedShare * weights.Max())
            {
                bounds[parameter] = bound;
            }
        }
    }
}
