using CardioMesh.Core.Numerics;
using CardioMesh.Core.Statistics;
using CardioMesh.Kinetics.Preparation;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Whippr;

/// <summary>whippr's one pass over a repeat: breaths outside a 95% prediction band are dropped.</summary>
internal static class WhipprCleaning
{
    private const int MinBreaths = 10;

    public static Breath[] Outliers(Breath[] repeat, int number)
    {
        Breath[] baseline = [.. repeat.Where(breath => breath.Time <= 0)];
        Breath[] work = [.. repeat.Where(breath => breath.Time > 0)];
        if (Math.Min(baseline.Length, work.Length) is var count and < MinBreaths)
        {
            throw Refusals.TooFewPoints($"on one side of onset {number}", count, MinBreaths);
        }

        // Every baseline but the first is the recovery from the step before it.
        var before = number == 1
            ? AroundMean(baseline)
            : AroundCurve(baseline, baseline[..3].Average(breath => breath.Value), $"baseline {number}");
        var after = AroundCurve(work, before[^10..].Average(band => band.Centre), $"step {number}");
        return
        [
            .. repeat.Zip(before.Concat(after))
                .Where(pair => Math.Abs(pair.First.Value - pair.Second.Centre) > pair.Second.HalfWidth)
                .Select(pair => pair.First),
        ];
    }

    private static Band[] AroundMean(Breath[] breaths)
    {
        var (mean, sd) = breaths.Select(breath => breath.Value).MeanStandardDeviation();
        var halfWidth = Estimates.CriticalT(breaths.Length - 1) * sd * Math.Sqrt(1 + 1.0 / breaths.Length);
        return [.. breaths.Select(_ => new Band(mean, halfWidth))];
    }

    private static Band[] AroundCurve(Breath[] breaths, double start, string what)
    {
        var fit = MonoExponential.Fit(breaths.Times(), breaths.Values(), start);
        if (fit is not { Stop: StopReason.Converged, Covariance: not null })
        {
            throw Refusals.NotConverged(what);
        }

        var (t, noise) = (Estimates.CriticalT(breaths.Length - 3), fit.Rss / (breaths.Length - 3));
        return Array.ConvertAll(
            breaths.Times(), time => new Band(fit.ValueAt(time), t * Math.Sqrt(noise + fit.VarianceAt(time)!.Value)));
    }

    private readonly record struct Band(double Centre, double HalfWidth);
}
