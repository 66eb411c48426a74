using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Results;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>Pool the repeats, drop errant breaths, fit, and find intervals that allow for the noise as it is.</summary>
internal static class StandardProcedure
{
    public static FitKineticsResponse Fit(Series series, KineticsOptions options, CancellationToken cancellation)
    {
        var model = new AdditiveModel([PhaseBounds.Primary], cancellation);
        var all = Transition.Pool(series, options);
        var errant = options.KeepErrant ? [] : ErrantBreaths.Find(all, model);
        var kept = all.Without(errant);
        var points = FitPoints.Of(kept);
        var fit = model.Fit(points);
        if (fit.Best.Stop != StopReason.Converged)
        {
            throw Refusals.NotConverged($"'{series.Name}'");
        }

        var uncertainty = new Uncertainty(kept, points, fit, cancellation);
        if (!uncertainty.ShowsResponse())
        {
            throw Refusals.Flat(series.Name);
        }

        var baseline = uncertainty.Estimate(Quantity.Parameter(Curve.Baseline), series.Unit);
        var response = new FitKineticsResponse
        {
            Model = options.Model,
            Baseline = baseline,
            Phases =
            {
                new KineticsPhase
                {
                    Amplitude = uncertainty.Estimate(Quantity.Parameter(Curve.Amplitude(0)), series.Unit),
                    Delay = uncertainty.Estimate(Quantity.Parameter(Curve.Delay(0)), "s"),
                    Tau = uncertainty.Estimate(Quantity.Parameter(Curve.Tau(0)), "s"),
                },
            },
            MeanResponseTime = uncertainty.Estimate(Quantity.MeanResponseTime(0), "s"),
            Rss = fit.Best.Rss,
            Diagnostics = Goodness.Of(points.Values, fit.Curve.At(points.Times)),
            Dropped = { Goodness.List(errant, series) },
        };
        response.Diagnostics.BaselineCount = kept.Before.Length;
        response.Diagnostics.DroppedCount = errant.Length;
        response.Diagnostics.SerialCorrelation = uncertainty.Noise.Window.Correlation.LagOne;
        if (fit.Best.Free.Any(fit.Best.RestsOnBound))
        {
            response.Warnings.Add("A parameter rests on a bound (tau 1-100 s, delay 0-60 s), so the fit may be biased.");
        }

        return response;
    }
}
