using CardioMesh.Core;
using CardioMesh.Core.Protocols;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Spectral.Periods;

/// <summary>The period and the bouts: as the options give them, or else as the input shows them.</summary>
internal static class BoutSearch
{
    /// <returns>Bouts whose count of periods is 0 where nothing limits it yet.</returns>
    public static (int Period, List<ProtocolBout> Bouts) Find(
        Series input, Series output, MngOptions options, Limits limits, Notices notices, CancellationToken cancellation)
    {
        var given = options.Starts.Select(start => new ProtocolBout { Start = start }).ToList();
        int? known = options.HasPeriod ? (int)options.Period : null;
        if (known is { } period && given.Count > 0)
        {
            return (period, given);
        }

        var first = Math.Floor(input.Times[0]);
        var count = Math.Floor(input.Times[^1]) - first + 1;
        limits.CheckAnalysisSamples(count);
        new SpectralMemory(limits, input, output).CheckSeconds(count);
        var seconds = Resampler.AntiAliased.Resample(input, new(first, Step: 1, (int)count));
        if (Search(seconds, first, known, cancellation) is var (length, bouts))
        {
            return (length, given.Count > 0 ? given : [.. bouts.Select(bout => Describe(bout, notices))]);
        }

        notices.Check(
            "START_ASSUMED",
            $"No start was given or found, so periods count from the first sample, at {first} s. Give `starts`.");
        return (known ?? throw Refusals.NoProtocol(input), [new ProtocolBout { Start = first }]);
    }

    private static (int Period, IReadOnlyList<Bout> Bouts)? Search(
        double[] input, double first, int? known, CancellationToken cancellation) =>
        ProtocolSearch.Find(input, first, known, cancellation) is { Bouts.Count: > 0 } found
            ? ((int)Math.Round(found.Protocol.Period), found.Bouts)
            : RepeatSearch.Find(input, first, known, cancellation) is var (period, bout) ? (period, [bout]) : null;

    private static ProtocolBout Describe(Bout bout, Notices notices)
    {
        if (bout.Start - bout.WarmUpStart is < Bout.ShortestWarmUp and var seconds)
        {
            notices.Check(
                "SHORT_WARM_UP",
                $"The period from {bout.Start} s follows only {seconds:0} s of warm-up. If the subject began from "
                + "rest, the rise from there distorts the gains.");
        }

        return new ProtocolBout { WarmUpStart = bout.WarmUpStart, Start = bout.Start, Periods = bout.Periods };
    }
}
