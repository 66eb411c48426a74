using CardioMesh.Core;
using CardioMesh.Core.Numerics;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.Kinetics.Results;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Whippr;

/// <summary>
/// The moderate-domain procedure of the R package whippr 0.1.4, for labs that must match numbers published with it:
/// clean, interpolate to 1 s, average the repeats, bin to 5 s, and fit without bounds.
/// </summary>
internal static class WhipprProcedure
{
    private const double BinWidth = 5;
    private const int MinBins = 6;

    public static FitOutcome Fit(
        Series series, KineticsOptions options, Limits limits, Notices warnings, CancellationToken cancellation)
    {
        var repeats = WhipprRepeats.Split(series, options.Onsets);
        if (repeats.SelectMany(repeat => repeat).DistinctBy(breath => breath.Value).Count() == 1)
        {
            throw Refusals.Flat(series.Name);
        }

        limits.CheckAnalysisSamples(
            repeats.Sum(repeat => repeat is [var first, .., var last] ? last.Time - first.Time : 0));
        KineticsMemory.CheckWhippr(series.Count, repeats.Sum(repeat => SecondsUsed(repeat, options).Count), limits);
        var dropped = new List<Breath>();
        foreach (var (index, repeat) in repeats.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var outliers = WhipprCleaning.Outliers(repeat, index + 1);
            dropped.AddRange(outliers);
            repeats[index] = [.. repeat.Except(outliers)];
        }

        warnings.Check(
            "PRESET_INTERVALS",
            "These are whippr's intervals. They take the bins as independent and the baseline as exact, so they are "
            + "too narrow; leave out `preset` for intervals that hold.");
        var shown = repeats.SelectMany(repeat => repeat).Where(breath => breath.Time >= -options.Baseline);
        return FitBins(Bins(repeats, options, cancellation), options) with
        {
            Kept = [.. shown.Where(breath => breath.Time <= options.Duration)],
            Dropped = [.. dropped],
        };
    }

    /// <summary>Labelled by their right edge.</summary>
    private static (double Time, double Value)[] Bins(
        Breath[][] repeats, KineticsOptions options, CancellationToken cancellation) =>
    [
        .. repeats.SelectMany(repeat => EverySecond(repeat, options, cancellation))
            .GroupBy(sample => sample.Time, (time, same) => (Time: time, Value: same.Average(sample => sample.Value)))
            .GroupBy(
                second => BinWidth * Math.Ceiling(second.Time / BinWidth),
                (label, seconds) => (Time: label, Value: seconds.Average(second => second.Value)))
            .OrderBy(bin => bin.Time),
    ];

    /// <summary>The whole seconds of a repeat that can fall in a bin of the baseline or of the window.</summary>
    private static TimeGrid SecondsUsed(Breath[] repeat, KineticsOptions options)
    {
        if (repeat is not [var earliest, .., var latest])
        {
            return default;
        }

        var first = Math.Ceiling(Math.Max(earliest.Time, -options.Baseline - BinWidth));
        var last = Math.Floor(Math.Min(latest.Time, options.Duration));
        return new(first, Step: 1, (int)Math.Max(last - first + 1, 0));
    }

    private static IEnumerable<(double Time, double Value)> EverySecond(
        Breath[] repeat, KineticsOptions options, CancellationToken cancellation)
    {
        // R's interpolation takes the mean of breaths that share a time.
        var moments = repeat.GroupBy(breath => breath.Time, breath => breath.Value).ToArray();
        var grid = SecondsUsed(repeat, options).Times();
        var values = Resampler.Linear.At([.. moments.Select(m => m.Key)], [.. moments.Select(m => m.Average())], grid);
        foreach (var second in grid.Zip(values))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return second;
        }
    }

    private static FitOutcome FitBins((double Time, double Value)[] bins, KineticsOptions options)
    {
        double[] before =
            [.. bins.Where(bin => bin.Time >= -options.Baseline && bin.Time <= 0).Select(bin => bin.Value)];
        var window = bins.Where(bin => bin.Time >= options.Phase1 && bin.Time <= options.Duration).ToArray();
        if (before.Length < 2 || window.Length < MinBins)
        {
            throw before.Length < 2
                ? Refusals.TooFewPoints("in the baseline", before.Length, 2)
                : Refusals.TooFewPoints("in the window", window.Length, MinBins);
        }

        double[] times = [.. window.Select(bin => bin.Time)], values = [.. window.Select(bin => bin.Value)];
        var fit = MonoExponential.Fit(times, values, before.Mean());
        if (fit is not { Stop: StopReason.Converged, Tau: > 0, Covariance: { } covariance })
        {
            throw Refusals.NotConverged("the averaged step");
        }

        double[] parameters = [fit.Baseline, fit.Amplitude, fit.Delay, fit.Tau];
        Bounds[] bounds = [Bounds.Fixed(fit.Baseline), Bounds.None, Bounds.None, Bounds.None];
        var curve = new CurveFit(new(parameters, bounds, fit.Rss, fit.Stop), Piecewise: false, Alternatives: []);
        var ofBaseline = new EstimatedVariance(before.Variance() / before.Length, before.Length - 1);
        var intervals = new WhipprIntervals(curve.Curve, ofBaseline, covariance, window.Length - 3);
        return new FitOutcome(
            "mono", curve, intervals, new(times, values, fit.Baseline), [.. times.Select(fit.ValueAt)])
        {
            Phases = [new PhaseBounds(PhaseRole.Primary, Bounds.None, Bounds.None)],
            BaselineCount = before.Length,
            WindowStart = options.Phase1,
            WindowEnd = times[^1],
        };
    }
}
