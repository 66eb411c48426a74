using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Results;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>Pool the repeats, drop errant breaths, fit, and find intervals that allow for the noise as it is.</summary>
internal sealed class StandardProcedure(
    KineticsOptions options, Limits limits, List<string> warnings, CancellationToken cancellation)
{
    public FitOutcome Fit(Series series, KineticsInput input)
    {
        var breaths = Pooling.Around(series, options);
        var window = new WindowRules(options, input, warnings, cancellation).Choose(breaths);
        var all = window.Cut(breaths, warnings);
        var models = ModelChoice.Candidates(options, window, FitPoints.Of(all), cancellation);

        // The most flexible model judges the breaths, so that a real phase is not taken for a run of coughs.
        var errant = options.KeepErrant ? [] : ErrantBreaths.Find(all, models[^1], cancellation);
        var kept = all.Without(errant);
        var raw = FitPoints.Of(kept);
        var choice = ModelChoice.Among(models, raw);
        var points = Averaging.IsAsked(options) ? Averaging.Apply(kept, options, limits) : raw;
        var fit = points == raw ? choice.Fit : choice.Model.Fit(points);

        var uncertainty = new Uncertainty(kept, points, fit, cancellation);
        if (!uncertainty.ShowsResponse())
        {
            throw Refusals.Flat(series.Name);
        }

        if (fit.Best.Stop != StopReason.Converged)
        {
            throw Refusals.NotConverged($"'{series.Name}'");
        }

        return new FitOutcome(choice.Model.Name, fit, uncertainty, points, fit.Curve.At(points.Times))
        {
            Phases = choice.Model.Phases,
            Kept = [.. breaths.Except(errant)],
            Dropped = errant,
            BaselineCount = kept.Before.Length,
            WindowStart = window.Start,
            WindowEnd =
                Math.Min(window.End, Math.Ceiling(raw.Times[^1] + raw.TypicalSpacing * options.Onsets.Count * 3)),
            Noise = uncertainty.Noise,
            Comparison = choice.Table,
        };
    }
}
