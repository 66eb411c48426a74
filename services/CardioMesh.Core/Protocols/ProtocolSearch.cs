namespace CardioMesh.Core.Protocols;

/// <summary>A protocol that an input follows, and where it does, earliest first.</summary>
/// <param name="R">The correlation, second by second, in the period that fits best.</param>
public sealed record FoundProtocol(Pseudorandom Protocol, double R, IReadOnlyList<Bout> Bouts);

/// <summary>Recognises a PRBS or PRTS in a measured input, at any levels and from any point of its sequence.</summary>
public static class ProtocolSearch
{
    /// <summary>Below this, a period has no second harmonic under 0.01 Hz.</summary>
    private const double ShortestPeriod = 200;

    /// <summary>
    /// A stretch of another sequence, at another pace, can come close to the standard ones, but not this.
    /// </summary>
    private const double ConclusiveR = 0.97;

    private static readonly ShiftRegister[] Standard = [Pseudorandom.Prbs.Register, Pseudorandom.Prts.Register];

    private static readonly Lazy<ShiftRegister[]> All = new(() =>
    [
        .. Enumerable.Range(4, 4).SelectMany(stages => ShiftRegister.AllMaximal(2, stages)),
        .. Enumerable.Range(3, 2).SelectMany(stages => ShiftRegister.AllMaximal(3, stages)),
    ]);

    /// <param name="input">One value for each second, as <c>Resampler.AntiAliased</c> gives.</param>
    /// <param name="firstTime">The time of the first of them.</param>
    /// <param name="period">Seconds, where known. Otherwise units of 5 to 60 whole seconds are tried.</param>
    /// <returns>Null where no whole period follows any maximal sequence of 15 to 127 units.</returns>
    public static FoundProtocol? Find(
        double[] input, double firstTime, double? period = null, CancellationToken cancellation = default)
    {
        var trace = new Trace(input);
        var match = Best(Standard) is { R: > ConclusiveR } standard ? standard : Best(All.Value);
        return match is { } best
            ? new FoundProtocol(best.Protocol, best.R, Bouts(trace, best.Protocol, firstTime, cancellation))
            : null;

        SequenceMatch? Best(ShiftRegister[] registers) => registers
            .SelectMany(register => Candidates(register, period))
            .Where(protocol => protocol.Period <= trace.Length + Bout.Slack)
            .Select(protocol =>
            {
                cancellation.ThrowIfCancellationRequested();
                return SequenceMatch.Scan(trace, protocol).FirstOrDefault()?.Confirm(trace);
            })
            .MaxBy(candidate => candidate?.LikelihoodRatio);
    }

    private static IEnumerable<Pseudorandom> Candidates(ShiftRegister register, double? period)
    {
        var protocol = new Pseudorandom(register, UnitSeconds: (period ?? 0) / register.Length);
        return period is null
            ? Enumerable.Range(5, 56).Select(unit => protocol with { UnitSeconds = unit })
                .Where(candidate => candidate.Period >= ShortestPeriod)
            : protocol.UnitSeconds >= 2 ? [protocol] : [];
    }

    private static List<Bout> Bouts(
        Trace trace, Pseudorandom protocol, double firstTime, CancellationToken cancellation)
    {
        var taken = new List<(double From, double To)>();
        var bouts = new List<Bout>();
        foreach (var rough in SequenceMatch.Scan(trace, protocol))
        {
            cancellation.ThrowIfCancellationRequested();
            var from = rough.From + protocol.UnitSeconds / 2;
            var to = rough.From + protocol.Period - protocol.UnitSeconds / 2;
            if (!taken.Exists(span => from < span.To && to > span.From) && rough.Confirm(trace) is { } match)
            {
                var floor = taken.Select(span => span.To).Where(end => end <= from).DefaultIfEmpty(0).Max();
                var ceiling = taken.Select(span => span.From)
                    .Where(start => start >= to)
                    .DefaultIfEmpty(trace.Length)
                    .Min();
                var extent = new BoutExtent(trace, match);
                (from, to) = (extent.From(), extent.To());
                taken.Add((Math.Max(from, floor), Math.Min(to, ceiling)));
                var bout = extent.LayOut(taken[^1].From, taken[^1].To);
                bouts.Add(new(Math.Max(bout.WarmUpStart, floor) + firstTime, bout.Start + firstTime, bout.Periods));
            }
        }

        return [.. bouts.Where(bout => bout.Periods > 0).OrderBy(bout => bout.Start)];
    }
}
