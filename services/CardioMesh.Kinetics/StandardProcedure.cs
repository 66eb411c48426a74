using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Results;
using CardioMesh.Kinetics.Intervals;
using CardioMesh.Kinetics.ModelAveraging;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Results;
using CardioMesh.Kinetics.Windows;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>Pool the repeats, drop errant breaths, fit, and find intervals that allow for the noise as it is.</summary>
internal sealed class StandardProcedure(
    KineticsOptions options, Limits limits, Notices warnings, CancellationToken cancellation)
{
    /// <summary>The probability above which a slow component is reported.</summary>
    private const double LikelySlow = 0.5;

    /// <summary>
    /// Missing a slow component costs more than a needless look, so <c>mono</c> warns sooner. A short window leaves the
    /// probability nearer a half whatever the truth, so there it takes more.
    /// </summary>
    private const double SuspectedSlow = 0.35, SuspectedInShortWindow = 0.42, ShortWindow = 300;

    public FitOutcome Fit(Steps steps, string name)
    {
        var breaths = Pooling.Around(steps, options.Channel, options);
        KineticsMemory.CheckFit(breaths, steps.SampleCount, options, limits);
        var window = new WindowRules(options, steps, warnings, cancellation).Choose(breaths);
        var all = window.Cut(breaths, warnings);
        var outcome = options.Model is "auto" ? Average(all, window, name) : FitOne(all, window, name);
        return outcome with { Kept = breaths.Without(outcome.Dropped) };
    }

    private FitOutcome FitOne(Transition all, FitWindow window, string name)
    {
        var models = ModelChoice.Candidates(options, window, FitPoints.Of(all), cancellation);

        // The most flexible model judges the breaths, so that a real phase is not taken for a run of coughs.
        var errant = options.KeepErrant ? [] : ErrantBreaths.Find(all, models[^1], cancellation);
        var kept = all.Without(errant);
        var raw = FitPoints.Of(kept);
        var choice = ModelChoice.Among(models, raw);
        var points = Averaging.IsAsked(options) ? Averaging.Apply(kept, options, limits, cancellation) : raw;
        var fit = points == raw ? choice.Fit : choice.Model.Fit(points);
        var noise = new BreathNoise(kept, fit);
        cancellation.ThrowIfCancellationRequested();
        var uncertainty = Checked(new Uncertainty(kept, points, fit, noise, cancellation), name);
        if (fit.Best.Stop != StopReason.Converged)
        {
            throw Refusals.NotConverged($"'{name}'");
        }

        if (options.Model is "mono" && SlowScreen.MayShowSlow(options, window, kept, choice.Fit, cancellation))
        {
            WarnOfSlowComponent(all, window);
        }

        return new FitOutcome(choice.Model.Name, fit, uncertainty, points, fit.Curve.At(points.Times))
        {
            Phases = choice.Model.Phases,
            Dropped = errant,
            BaselineCount = kept.Before.Length,
            WindowStart = window.Start,
            WindowEnd = EndOf(window, raw),
            Noise = noise,
            Comparison = choice.Table,
        };
    }

    private FitOutcome Average(Transition all, FitWindow window, string name)
    {
        var (average, errant) = Weigh(all, window, options);
        var (priors, kept, points, flexible, noise) =
            (average.Priors, average.Transition, average.Points, average.Fit, average.Noise);
        Checked(new Uncertainty(kept, points, flexible, noise, cancellation), name);
        var posterior = average.Fine.Shapes.Count > 0 ? new Posterior(average) : throw Refusals.Flat(name);

        var hasSlow = posterior.SlowProbability > LikelySlow;
        PhaseBounds[] phases = hasSlow ? [priors.Primary, priors.Slow] : [priors.Primary];
        var typical = posterior.TypicalCurve(points, phases);
        return new FitOutcome(hasSlow ? "bi" : "mono", typical, posterior, points, typical.Curve.At(points.Times))
        {
            Phases = phases,
            Dropped = errant,
            BaselineCount = kept.Before.Length,
            WindowStart = window.Start,
            WindowEnd = EndOf(window, points),
            Noise = noise,
            Comparison = priors.AllowsSlow
                ? ModelChoice.Compare(
                    [("mono", flexible.Alternatives[0]), ("bi", flexible.Best)], points, chosen: hasSlow ? 1 : 0)
                : [],
        };
    }

    private (ModelAverage Average, Breath[] Errant) Weigh(Transition all, FitWindow window, KineticsOptions averaged)
    {
        var priors = new Priors(averaged, window, FitPoints.Of(all));
        var model = new FlexibleModel(priors, cancellation);
        var errant = options.KeepErrant ? [] : ErrantBreaths.Find(all, model, cancellation);
        var kept = all.Without(errant);
        var points = FitPoints.Of(kept);
        var fit = model.Fit(points);
        var noise = new BreathNoise(kept, fit);
        cancellation.ThrowIfCancellationRequested();
        return (new ModelAverage(kept, points, fit, noise, priors), errant);
    }

    private void WarnOfSlowComponent(Transition all, FitWindow window)
    {
        var (average, _) = Weigh(all, window, options.AsAveraged());
        var probability = average.Fine.SlowProbability;
        if (probability > (average.Points.Times[^1] < ShortWindow ? SuspectedInShortWindow : SuspectedSlow))
        {
            var tau = new Posterior(average).Estimate(Quantity.Parameter(Curve.Tau(0)), "s");
            warnings.Check(
                "SLOW_COMPONENT",
                $"The data {(probability > LikelySlow ? "show" : "suggest")} a slow component (probability "
                + $"{probability:0.00}), which would make this tau too slow. "
                + "With `model` auto, which allows for it, tau is "
                + $"{tau.Value:0.0} s ({tau.Low:0.0} to {tau.High:0.0}).");
        }
    }

    private static Uncertainty Checked(Uncertainty uncertainty, string name) =>
        uncertainty.ShowsResponse() ? uncertainty : throw Refusals.Flat(name);

    private double EndOf(FitWindow window, FitPoints raw) =>
        Math.Min(window.End, Math.Ceiling(raw.Times[^1] + raw.TypicalSpacing * options.Onsets.Count * 3));
}
