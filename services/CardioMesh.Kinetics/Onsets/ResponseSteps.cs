using CardioMesh.Core.Numerics;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Models;
using CardioMesh.Kinetics.Preparation;
using CardioMesh.V1;
using MathNet.Numerics.Statistics;

namespace CardioMesh.Kinetics.Onsets;

/// <summary>
/// Steps in work rate as the response shows them, for a recording that has nothing better. Each is a change that an
/// exponential follows from one steady level to another. A ramp gives none.
/// </summary>
internal static class ResponseSteps
{
    private const double ShortestPlateau = 60;
    private const double ShortestLevel = 100;
    private const double LongestFit = 420;
    private const double SlowestTau = 90;
    private const double LeastExplained = 0.6;

    /// <summary>Of the whole range. Smaller changes are drift, such as a slow component.</summary>
    private const double LeastShare = 0.35;

    /// <summary>
    /// Seconds by which the onset is put before the curve sets out. Phase I starts at once, and an onset that is too
    /// early would let it into the fit, whereas one that is too late costs tau only a little precision.
    /// </summary>
    private const double Lead = 3;

    /// <summary>Protocols are set in whole minutes, so several onsets this near one are taken to be on it.</summary>
    private const double EarlyForMinute = 8, LateForMinute = 14;

    public static List<WorkStep> Find(Series response, KineticsOptions options, CancellationToken cancellation)
    {
        var plateaus = ChangePoints.Find(response, ShortestPlateau);
        var range = plateaus.Max(plateau => plateau.Level) - plateaus.Min(plateau => plateau.Level);

        // A slow response passes through several plateaus on its way from one turning point to the next.
        var turns = plateaus.Index().Where(at => at.Index == 0 || at.Index == plateaus.Count - 1
            || (at.Item.Level > plateaus[at.Index - 1].Level) != (plateaus[at.Index + 1].Level > at.Item.Level))
            .Select(at => at.Index).ToList();
        var steps = new List<WorkStep>();
        foreach (var (first, last) in turns.Zip(turns.Skip(1)))
        {
            var steepest = Enumerable.Range(first, last - first)
                .MaxBy(index => Math.Abs(plateaus[index + 1].Level - plateaus[index].Level));
            var (before, after) = (plateaus[steepest], plateaus[last]);
            if (Math.Abs(after.Level - before.Level) >= LeastShare * range
                && after.To - before.To >= ShortestLevel
                && Start(response, before, after, cancellation) is { } start)
            {
                var isUp = (after.Level > before.Level) != (options.Quantity() is "tsi");
                steps.Add(new WorkStep(Math.Round(start - Lead), isUp, before.Level, after.Level));
            }
        }

        var ups = steps.FindAll(step => step.Up == (options.Direction is "on"));
        return ups.Count > 1 && ups.All(IsNearMinute)
            ? steps.ConvertAll(step => IsNearMinute(step) ? step with { Time = Minute(step) } : step)
            : steps;
    }

    private static double Minute(WorkStep step) => 60 * Math.Round(step.Time / 60);

    private static bool IsNearMinute(WorkStep step) =>
        step.Time - Minute(step) is >= -EarlyForMinute and <= LateForMinute;

    private static double? Start(Series response, Plateau before, Plateau after, CancellationToken cancellation)
    {
        // The next change has begun some time before its change point.
        var end = after.To < response.Times[^1] ? after.To - 45 : after.To;
        var (from, to) = (Math.Max(before.From + 30, before.To - 180), Math.Min(end, before.To + LongestFit));
        var inside = Interpolation.CountBefore(response.Times, from)..Interpolation.CountUpTo(response.Times, to);
        if (inside.End.Value <= inside.Start.Value)
        {
            return null;
        }

        double[] times = [.. response.Times[inside].Select(time => time - from)];
        var points = new FitPoints(times, response.Values[inside], Baseline: null);
        var delays = new Bounds(Math.Max(before.To - from - 90, 0), before.To - from + 20);
        var model = new MonoModel(new(PhaseRole.Primary, delays, Tau: new(2, 1000)), cancellation);
        if (!points.Support(model.MinPoints))
        {
            return null;
        }

        var fit = model.Fit(points).Best;
        var explained = 1 - fit.Rss / (points.Values.PopulationVariance() * points.Count);
        return explained > LeastExplained && fit.Parameters[Curve.Tau(0)] <= SlowestTau
            ? from + fit.Parameters[Curve.Delay(0)]
            : null;
    }
}
