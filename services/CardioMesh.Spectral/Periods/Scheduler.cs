using CardioMesh.Core;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Gains;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Periods;

/// <summary>Decides which periods are averaged: those that are whole, have no gap, and follow the protocol.</summary>
internal sealed class Scheduler(Series input, Series output, MngOptions options, Limits limits, Notices notices)
{
    private readonly Coverage[] channels = [new(input, options.MaxGap), new(output, options.MaxGap)];
    private readonly List<Cut> cuts = [];
    private readonly List<string> gaps = [];
    private int period;

    /// <exception cref="RefusalException">There is no such period, or one has a gap.</exception>
    public Schedule Find(CancellationToken cancellation)
    {
        (period, var bouts) = BoutSearch.Find(input, output, options, limits, notices, cancellation);
        foreach (var (index, bout) in bouts.Index())
        {
            var next = index + 1 < bouts.Count ? bouts[index + 1].Start : double.PositiveInfinity;
            var before = cuts.Count;
            Add(bout.Start, WholePeriods(bout, next), cancellation);
            bout.Periods = cuts.Count - before;
        }

        if (cuts.Count == 0)
        {
            throw gaps.Count > 0 ? Refusals.OnlyGaps(gaps[0]) : LessThanOnePeriod(bouts[0].Start);
        }

        foreach (var gap in gaps.Take(20))
        {
            notices.Note("PERIOD_SKIPPED", $"{gap} That period was left out.");
        }

        return new Schedule(period, cuts, bouts.FindAll(bout => bout.Periods > 0));
    }

    /// <summary>How many periods of a bout lie within the data, before the next bout and the options' end.</summary>
    private int WholePeriods(ProtocolBout bout, double next)
    {
        var asked = options.HasPeriods ? options.Periods : bout.Periods > 0 ? bout.Periods : int.MaxValue;
        var allowed = options.HasUntil ? Math.Floor((options.Until + Bout.Slack - bout.Start) / period) : asked;
        if (options.Starts.Count > 0 && next < bout.Start + period * Math.Max(1.0, options.Periods))
        {
            throw Refusals.Overlap(bout.Start, next);
        }

        var wanted = (int)Math.Clamp(
            Math.Min(allowed, Math.Floor((next + Bout.Slack - bout.Start) / period)), 0, asked);
        var count = Enumerable.Range(1, wanted)
            .TakeWhile(
                number => channels.All(channel => channel.Spans(bout.Start, bout.Start + (double)number * period)))
            .Count();
        limits.CheckAnalysisSamples((double)(cuts.Count + count) * period);
        new SpectralMemory(limits, input, output)
            .CheckPeriods(cuts.Count + count, period, GainEstimation.MostHarmonics(period));
        if (count == 0 && wanted > 0 && !bout.HasWarmUpStart)
        {
            throw LessThanOnePeriod(bout.Start);
        }

        if (count < wanted && options.HasPeriods && !(bout.HasWarmUpStart && options.HasUntil))
        {
            throw Refusals.TooFewPeriods(bout.Start, count, wanted);
        }

        if (count < wanted && bout.HasWarmUpStart)
        {
            notices.Note(
                "FEWER_PERIODS", $"'{output.Name}' covers {count} of the {wanted} periods from {bout.Start} s.");
        }

        return count;
    }

    private void Add(double start, int count, CancellationToken cancellation)
    {
        int? shift = null;
        for (var number = 0; number < count; number++)
        {
            cancellation.ThrowIfCancellationRequested();
            var from = start + (double)number * period;
            var gap = channels.Select(channel => channel.GapIn(from, from + period))
                .FirstOrDefault(text => text is not null);

            // What follows a test, such as recovery, is no period of it, whether or not it has gaps.
            if (shift is not null && channels[0].GapIn(from, from + period) is null && !Repeats(from))
            {
                if (!options.HasPeriods)
                {
                    notices.Note(
                        "BOUT_ENDED", $"'{input.Name}' no longer repeats from {from:0.#} s, so that bout ends there.");
                    return;
                }

                notices.Check(
                    "INPUT_DOES_NOT_REPEAT",
                    $"'{input.Name}' does not repeat in the period from {from:0.#} s. Check `period` and `periods`.");
            }

            if (gap is not null)
            {
                gaps.Add(options.SkipGaps ? gap : throw Refusals.Gap(gap));
                continue;
            }

            shift ??= TurnOf(from);
            cuts.Add(new Cut(from, shift.Value));
        }
    }

    private bool Repeats(double from) => PeriodCorrelation.AreCorrelated(InputFrom(cuts[^1].Start), InputFrom(from));

    /// <summary>
    /// Bouts that begin at different points of the sequence would cancel in the average unless turned.
    /// </summary>
    private int TurnOf(double from)
    {
        var shift = cuts.Count == 0 ? 0 : PeriodCorrelation.Shift(InputFrom(cuts[0].Start), InputFrom(from));
        if (shift is null)
        {
            notices.DoNotUse(
                "BOUTS_DIFFER",
                $"'{input.Name}' from {from:0.#} s is unlike the first bout's, so their average misleads. "
                + "Check `starts`.");
        }
        else if (shift != 0)
        {
            notices.Note(
                "BOUT_TURNED",
                $"The bout from {from:0.#} s begins at another point of the sequence, and was turned by {shift} s.");
        }

        return shift ?? 0;
    }

    private double[] InputFrom(double start) => Resampler.AntiAliased.Resample(input, new(start, Step: 1, period));

    private RefusalException LessThanOnePeriod(double start) => Refusals.LessThanOnePeriod(
        start, period, Math.Max(input.Times[0], output.Times[0]), Math.Min(input.Times[^1], output.Times[^1]));
}
