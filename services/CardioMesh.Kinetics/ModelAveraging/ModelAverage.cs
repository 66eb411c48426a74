using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>Lays a grid over the curves that the data allow, and weighs them.</summary>
internal sealed class ModelAverage
{
    private const int CoarseCells = 14, TauCells = 22, DelayCells = 18;
    private const int SlowDelayCells = 6, SlowTauCells = 3;

    /// <summary>The first grid reaches this many standard errors, since the sum of squares is skewed.</summary>
    private const double Reach = 12;

    /// <summary>A fall in the sum of squares, in variances, beyond which a slow component's shape is known.</summary>
    private const double Overwhelming = 300;

    private readonly double variance;

    /// <param name="fit">By <see cref="FlexibleModel"/>.</param>
    public ModelAverage(Transition transition, FitPoints points, CurveFit fit, BreathNoise noise, Priors priors)
    {
        (Transition, Points, Fit, Noise, Priors) = (transition, points, fit, noise, priors);
        (Level, Sign) = FlexibleModel.Orient(points);
        var weights = noise.WeightsOf(points);

        // Student's variance stands in for the uncertainty of the noise itself, which matters with few breaths.
        var widening = 1 + 2.0 / Math.Max(noise.Window.DegreesOfFreedom - 2, 1);
        var resolution = 1e-6 * TensorPrimitives.MaxMagnitude<double>(points.Values);
        variance = Math.Max(noise.Window.Variance * noise.Inflation * widening, resolution * resolution);
        var baselineWeight = transition.FitsBaseline ? 0 : variance / (noise.OfBaseline + 1e-9 * variance);

        var slowFall = (Mono.Rss - fit.Best.Rss) / variance;
        var errors = StandardErrors(slowFall > Overwhelming ? fit.Best : WithSlowShapeFixed());
        var (slowDelays, slowTaus) = slowFall > Overwhelming
            ? (Near(fit.Best, Curve.Delay(1), errors, 4, priors.Slow.Delay),
                Near(fit.Best, Curve.Tau(1), errors, 4, priors.Slow.Tau))
            : (priors.UsualSlow.Delay, priors.UsualSlow.Tau);
        Grid = new ShapeGrid(
            points.Times,
            Array.ConvertAll(points.Values, value => Sign * (value - Level)),
            weights,
            baselineWeight,
            priors.AllowsSlow ? Axis.Over(slowDelays, SlowDelayCells) : default,
            Axis.OverLog(slowTaus, SlowTauCells));

        LeastSquaresFit[] centres = slowFall > Overwhelming ? [fit.Best] : [fit.Best, Mono];
        Coarse = Weigh(
            Axis.OverLog(Spanning(Curve.Tau(0), priors.Primary.Tau), CoarseCells),
            Axis.Over(Spanning(Curve.Delay(0), priors.Primary.Delay), CoarseCells));

        Bounds Spanning(int parameter, Bounds allowed) => new(
            centres.Min(centre => Near(centre, parameter, errors, Reach, allowed).Low),
            centres.Max(centre => Near(centre, parameter, errors, Reach, allowed).High));
    }

    public Transition Transition { get; }

    public FitPoints Points { get; }

    public CurveFit Fit { get; }

    public Priors Priors { get; }

    public BreathNoise Noise { get; }

    /// <summary>What the grid's values are measured from.</summary>
    public double Level { get; }

    /// <summary>1 for a response that rises, and -1 for one that falls.</summary>
    public int Sign { get; }

    public ShapeGrid Grid { get; }

    /// <summary>Good enough to tell whether a slow component is out of the question.</summary>
    public Evidence Coarse { get; }

    private LeastSquaresFit Mono => Fit.Alternatives[0];

    /// <summary>On a finer grid over the part of the coarse one that has any weight.</summary>
    public Evidence Fine => field ??= Coarse.Shapes.Count > 0 ? Refine(Coarse.Marginals()) : Coarse;

    private Evidence Refine((double[] ByTau, double[] ByDelay) weights) =>
        Weigh(Support(Coarse.LogTaus, weights.ByTau, TauCells), Support(Coarse.Delays, weights.ByDelay, DelayCells));

    private static Axis Support(Axis axis, double[] weights, int count)
    {
        var least = 2e-4 * weights.Max();
        var (first, last) = (Array.FindIndex(weights, w => w > least), Array.FindLastIndex(weights, w => w > least));
        return Axis.Over(new(Math.Max(axis[first - 1], axis.Low), Math.Min(axis[last + 1], axis.High)), count);
    }

    /// <summary>A time constant's range is even on a log scale. Without an error it is all that is allowed.</summary>
    private static Bounds Near(LeastSquaresFit centre, int parameter, double[]? errors, double reach, Bounds allowed)
    {
        var (value, distance) = (centre.Parameters[parameter], reach * (errors?[parameter] ?? double.PositiveInfinity));
        var factor = Math.Exp(distance / value);
        return parameter % 3 == 0
            ? new(allowed.Clamp(value / factor), allowed.Clamp(value * factor))
            : new(allowed.Clamp(value - distance), allowed.Clamp(value + distance));
    }

    private Evidence Weigh(Axis logTaus, Axis delays) =>
        new(Grid, logTaus, delays, Priors, variance, new Curve(Mono.Parameters, false).Rise(0, Points.Times[^1]));

    private LeastSquaresFit WithSlowShapeFixed() => Fit.Best with
    {
        Bounds = [.. Fit.Best.Bounds.Select((bounds, k) => k > Curve.Amplitude(1) ? Bounds.Fixed(0) : bounds)],
    };

    private double[]? StandardErrors(LeastSquaresFit of)
    {
        // With this sum of squares, the covariance is that for the noise's variance.
        var scaled = of with { Rss = variance * (Points.Count - of.Free.Length) };
        return scaled.Covariance(new CurveProblem(Points, piecewise: false)) is { } covariance
            ? [.. of.Parameters.Select((_, k) => Math.Sqrt(covariance[k, k]))]
            : null;
    }
}
