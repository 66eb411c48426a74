namespace CardioMesh.Core.Protocols;

/// <summary>A protocol that an input follows, and where it does, earliest first.</summary>
/// <param name="R">The correlation, second by second, in the period that fits best.</param>
public sealed record FoundProtocol(Pseudorandom Protocol, double R, IReadOnlyList<Bout> Bouts);

/// <summary>Recognises a PRBS or PRTS in a measured input, at any levels and from any point of its sequence.</summary>
public static class ProtocolSearch
{
    /// <summary>Below this, a period has no second harmonic under 0.01 Hz.</summary>
    private const double ShortestPeriod = 200;

    /// <summary>How far a unit may lie from its level, as a share of the span of the levels.</summary>
    private const double LevelTolerance = 0.3;

    /// <summary>A stretch of another sequence, at another pace, can come close to the standard ones, but not this.</summary>
    private const double Unmistakable = 0.97;

    private static readonly ShiftRegister[] Standard = [Pseudorandom.Prbs.Register, Pseudorandom.Prts.Register];

    private static readonly Lazy<ShiftRegister[]> All = new(() =>
    [
        .. Enumerable.Range(4, 4).SelectMany(stages => ShiftRegister.AllMaximal(2, stages)),
        .. Enumerable.Range(3, 2).SelectMany(stages => ShiftRegister.AllMaximal(3, stages)),
    ]);

    /// <param name="input">One value for each second, as <c>Seconds.Resample</c> gives.</param>
    /// <param name="firstTime">The time of the first of them.</param>
    /// <param name="period">Seconds, where known. Otherwise units of 5 to 60 whole seconds are tried.</param>
    /// <returns>Null where no whole period follows any maximal sequence of 15 to 127 units.</returns>
    public static FoundProtocol? Find(
        double[] input, double firstTime, double? period = null, CancellationToken cancellation = default)
    {
        var trace = new Trace(input);
        var match = Best(Standard) is { R: > Unmistakable } standard ? standard : Best(All.Value);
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
            .MaxBy(candidate => candidate?.Evidence);
    }

    private static IEnumerable<Pseudorandom> Candidates(ShiftRegister register, double? period)
    {
        var protocol = new Pseudorandom(register, UnitSeconds: (period ?? 0) / register.Length);
        return period is null
            ? Enumerable.Range(5, 56).Select(unit => protocol with { UnitSeconds = unit })
                .Where(candidate => candidate.Period >= ShortestPeriod)
            : protocol.UnitSeconds >= 2 ? [protocol] : [];
    }

    private static List<Bout> Bouts(Trace trace, Pseudorandom protocol, double firstTime, CancellationToken cancellation)
    {
        var taken = new List<(double From, double To)>();
        var bouts = new List<Bout>();
        foreach (var rough in SequenceMatch.Scan(trace, protocol))
        {
            cancellation.ThrowIfCancellationRequested();
            var (from, to) = (rough.From + protocol.UnitSeconds / 2, rough.From + protocol.Period - protocol.UnitSeconds / 2);
            if (!taken.Exists(span => from < span.To && to > span.From) && rough.Confirm(trace) is { } match)
            {
                var floor = taken.Select(span => span.To).Where(end => end <= from).DefaultIfEmpty(0).Max();
                var ceiling = taken.Select(span => span.From).Where(start => start >= to).DefaultIfEmpty(trace.Length).Min();
                (from, to) = Extent(trace, match);
                taken.Add((Math.Max(from, floor), Math.Min(to, ceiling)));
                var bout = LayOut(match, taken[^1].From, taken[^1].To);
                bouts.Add(new(Math.Max(bout.WarmUpStart, floor) + firstTime, bout.Start + firstTime, bout.Periods));
            }
        }

        return [.. bouts.Where(bout => bout.Periods > 0).OrderBy(bout => bout.Start)];
    }

    /// <summary>Grows a match both ways while units keep to their levels. One stray unit does not end it.</summary>
    private static (double From, double To) Extent(Trace trace, SequenceMatch match)
    {
        var protocol = match.Protocol;
        var levels = match.UnitsInside(trace).GroupBy(protocol.LevelOf)
            .ToDictionary(units => units.Key, units => units.Average(unit => match.MeanOf(unit, trace)));
        var tolerance = LevelTolerance * (levels.Values.Max() - levels.Values.Min());
        return (match.TimeOf(Last(match.FirstUnit, -1)), match.TimeOf(Last(match.FirstUnit + protocol.Units.Count - 1, 1) + 1));

        int Last(int unit, int step)
        {
            // More units than the longest run of one level, so that a steady baseline cannot pass.
            while (Follows(unit + step)
                || Enumerable.Range(2, protocol.Register.Stages + 1).All(ahead => Follows(unit + ahead * step)))
            {
                unit += step;
            }

            return unit;
        }

        bool Follows(int unit) => Math.Abs(match.MeanOf(unit, trace) - levels[protocol.LevelOf(unit)]) <= tolerance;
    }

    /// <summary>Starts at the sequence's own first unit where that leaves the usual warm-up, or else after it.</summary>
    private static Bout LayOut(SequenceMatch match, double from, double to)
    {
        var (protocol, origin) = (match.Protocol, match.Origin);
        var (usual, near) = (from + protocol.WarmUp, 0.75 * protocol.UnitSeconds);

        // With levels 1 and 2 swapped, a PRTS begins half a period later.
        var spacing = protocol.IsTernary ? protocol.Period / 2 : protocol.Period;
        var firstUnit = origin + spacing * Math.Ceiling((usual - near - origin) / spacing);
        var nearestUnit = match.TimeOf((int)Math.Round((usual - origin) / protocol.UnitSeconds));
        var bout = Bout.Within(from, to, protocol.Period, firstUnit, nearestUnit);

        // The usual warm-up of a PRBS begins inside a low unit, which a baseline at that level hides.
        return Math.Abs(bout.Start - usual) < near ? bout with { WarmUpStart = bout.Start - protocol.WarmUp } : bout;
    }
}
