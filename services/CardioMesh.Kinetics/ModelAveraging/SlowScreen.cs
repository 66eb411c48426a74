using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>Two quick looks that spare most fits of one phase the cost of a whole average.</summary>
internal static class SlowScreen
{
    /// <summary>Well below what it takes to make a slow component likely, even in noise with no correlation.</summary>
    private const double LeastZ = 0.9, LeastProbability = 0.26;

    public static bool MayShowSlow(
        KineticsOptions options, FitWindow window, Transition kept, CurveFit mono, CancellationToken cancellation)
    {
        var points = FitPoints.Of(kept);
        var priors = new Priors(options.AsAveraged(), window, points);
        if (!priors.AllowsSlow || !PassesScoreTest(priors, points, mono))
        {
            return false;
        }

        // Taking the breaths as independent only makes a slow component seem likelier.
        var fit = new FlexibleModel(priors, cancellation).Fit(points);
        var noise = new BreathNoise(kept, fit, known: new SerialCorrelation(0));
        return new ModelAverage(kept, points, fit, noise, priors).Coarse.SlowProbability > LeastProbability;
    }

    private static bool PassesScoreTest(Priors priors, FitPoints points, CurveFit mono)
    {
        var delays = Axis.Over(priors.UsualSlow.Delay, 3);
        var (factors, sign) = (new QrFactors(mono.FreeSlopes(points.Times)), FlexibleModel.Orient(points).Sign);
        var residuals = mono.Curve.At(points.Times);
        TensorPrimitives.Subtract(points.Values, residuals, residuals);
        var least = LeastZ * Math.Sqrt(mono.Best.Rss / points.Count) + 1e-6 * Math.Abs(points.Values[^1]);
        return mono.Best.RestsOnBound(Curve.Tau(0)) || mono.Best.RestsOnBound(Curve.Delay(0))
            || Enumerable.Range(0, delays.Count).Any(cell =>
            {
                // The earliest that is looked for is also the quickest, since a slow one there mimics phase II.
                var (delay, tau) = (delays[cell - 0.5], priors.UsualSlow.TauAt(cell / 2.0));
                var shape = new Curve([0, sign, delay, tau], Piecewise: false).At(points.Times);
                factors.Regress(shape);
                return TensorPrimitives.Dot<double>(shape, residuals) > least * TensorPrimitives.Norm<double>(shape);
            });
    }
}
