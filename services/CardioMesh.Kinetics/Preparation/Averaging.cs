using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics.Preparation;

/// <summary>
/// The smoothing that labs may ask for: moving average, interpolation, ensemble average and bins, in that order. Each
/// point keeps its weights on the raw breaths, so that the intervals still know how little new it holds.
/// </summary>
internal static class Averaging
{
    /// <summary>Over more than a minute without a breath, a straight line would be invention.</summary>
    private static readonly Resampler BetweenBreaths = new() { Gaps = new(LongestStep: 60), LeftContinuous = true };

    public static bool IsAsked(KineticsOptions options) =>
        options.HasMovingAverage || options.Interpolate || options.HasBin;

    /// <summary>At most so many points are there before any are averaged together.</summary>
    public static double CountBlends(Breath[] breaths, KineticsOptions options)
    {
        if (!options.Interpolate)
        {
            return breaths.Length;
        }

        // A moving average spreads a gap over its breaths, so it bridges longer ones.
        var longest = BetweenBreaths.Gaps!.Value.LongestStep * Math.Max(options.MovingAverage, 1);
        return breaths.Zip(breaths.Skip(1))
            .Where(pair => pair.First.Repeat == pair.Second.Repeat && pair.Second.Time > 0)
            .Select(pair => pair.Second.Time - pair.First.Time)
            .Sum(seconds => seconds <= longest ? seconds : 0);
    }

    public static FitPoints Apply(
        Transition transition, KineticsOptions options, Limits limits, CancellationToken cancellation)
    {
        var width = options.HasMovingAverage ? options.MovingAverage : 1;
        var seconds = options.Interpolate ? options.Onsets.Count * options.Duration : 0;
        limits.CheckAnalysisSamples((transition.Breaths.Length + seconds) * width);

        var all = transition.Breaths.Index().ToLookup(b => b.Item.Repeat, b => Blend.Of(b.Index, b.Item));
        var repeats = all.Select(repeat => MovingAverage([.. repeat], width, cancellation));
        var blends = repeats.SelectMany(repeat => options.Interpolate ? EverySecond(repeat, cancellation) : repeat);
        blends = blends.Where(blend => blend.Time > 0);
        blends = options.Ensemble ? blends.GroupBy(blend => blend.Time).Select(Mean) : blends;
        blends = options.HasBin ? blends.GroupBy(blend => Math.Floor(blend.Time / options.Bin)).Select(Mean) : blends;

        // The baseline stays raw: averaging would mix the response into it.
        return FitPoints.Of(
            transition, all.SelectMany(repeat => repeat).Where(blend => blend.Time <= 0).Concat(blends));
    }

    /// <summary>Each mean stands at the mean of its breaths' times, so that it adds no lag.</summary>
    private static Blend[] MovingAverage(Blend[] repeat, int width, CancellationToken cancellation)
    {
        var means = new Blend[Math.Max(repeat.Length - width + 1, 0)];
        for (var i = 0; i < means.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            means[i] = Mean(repeat[i..(i + width)]);
        }

        return means;
    }

    private static IEnumerable<Blend> EverySecond(Blend[] repeat, CancellationToken cancellation)
    {
        var times = Array.ConvertAll(repeat, blend => blend.Time);
        for (var time = 1.0; time <= times.LastOrDefault(); time++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (BetweenBreaths.Locate(times, time) is var (left, share))
            {
                yield return new Blend(time, [.. Scale(repeat[left], 1 - share), .. Scale(repeat[left + 1], share)]);
            }
        }
    }

    private static Blend Mean(IEnumerable<Blend> blends)
    {
        var group = blends.ToList();
        return new(group.Average(blend => blend.Time), [.. group.SelectMany(blend => Scale(blend, 1.0 / group.Count))]);
    }

    private static IEnumerable<(int, double)> Scale(Blend blend, double factor) =>
        blend.Parts.Select(part => (part.Breath, part.Weight * factor));
}
