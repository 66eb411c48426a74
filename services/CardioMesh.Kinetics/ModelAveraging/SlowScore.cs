using System.Numerics.Tensors;
using CardioMesh.Core.Numerics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.ModelAveraging;

/// <summary>A score test that spares most fits of one phase the cost of an average.</summary>
internal static class SlowScore
{
    /// <summary>Well below what it takes to make a slow component likely, even in noise with no correlation.</summary>
    private const double LeastZ = 0.9;

    public static bool MayShowSlow(KineticsOptions options, FitWindow window, FitPoints points, CurveFit mono)
    {
        var priors = new Priors(options.AsAveraged(), window, points);
        if (!priors.AllowsSlow)
        {
            return false;
        }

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
