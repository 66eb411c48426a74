namespace CardioMesh.Core.Protocols;

/// <summary>How far a bout reaches beyond one matched period, and where in it the periods lie.</summary>
internal sealed class BoutExtent(Trace trace, SequenceMatch match)
{
    /// <summary>
    /// How far a unit may lie from its level, as a share of their span. A PRTS's lie half of it apart.
    /// </summary>
    private const double LevelTolerance = 0.4;

    /// <summary>The units that a subject may take to settle into the pace.</summary>
    private const int SettlingUnits = 3;

    private readonly Pseudorandom protocol = match.Protocol;
    private readonly Dictionary<int, double> levels = match.Levels(trace);

    private double Tolerance => LevelTolerance * (levels.Values.Max() - levels.Values.Min());

    /// <summary>Where the units stop following the sequence, or where its usual warm-up would begin, shakily.</summary>
    public double From()
    {
        var first = Last(match.FirstUnit, step: -1);
        var from = match.TimeOf(first);
        var earliest = from - (SettlingUnits + 0.5) * protocol.UnitSeconds;
        var usual = SequenceStart(earliest + protocol.WarmUp) - protocol.WarmUp;
        var settling = Enumerable.Range(first - SettlingUnits, SettlingUnits)
            .Where(unit => match.TimeOf(unit) >= usual);
        var before = usual > protocol.UnitSeconds / 2
            ? trace.Mean(usual - protocol.UnitSeconds, usual)
            : double.MaxValue;
        return settling.Any() && settling.All(IsBegun) ? usual : from;

        // Roughly at its level, and more like that than like what went before, if the record has anything before.
        bool IsBegun(int unit) => Error(unit) < Math.Min(2 * Tolerance, Math.Abs(match.MeanOf(unit, trace) - before));
    }

    public double To() => match.TimeOf(Last(match.FirstUnit + protocol.Units.Count - 1, step: 1) + 1);

    /// <summary>
    /// Starts at the sequence's own first unit where that leaves the usual warm-up, or else after it.
    /// </summary>
    public Bout LayOut(double from, double to)
    {
        var (usual, near) = (from + protocol.WarmUp, 0.75 * protocol.UnitSeconds);
        var nearestUnit = match.TimeOf((int)Math.Round((usual - match.Origin) / protocol.UnitSeconds));
        var bout = Bout.Within(from, to, protocol.Period, SequenceStart(usual - near), nearestUnit);

        // The usual warm-up of a PRBS begins inside a low unit, which a baseline at that level hides.
        return Math.Abs(bout.Start - usual) < near ? bout with { WarmUpStart = bout.Start - protocol.WarmUp } : bout;
    }

    /// <summary>The next at or after a time. With levels 1 and 2 swapped, a PRTS begins half a period later.</summary>
    private double SequenceStart(double earliest)
    {
        var spacing = protocol.IsTernary ? protocol.Period / 2 : protocol.Period;
        return match.Origin + spacing * Math.Ceiling((earliest - match.Origin) / spacing);
    }

    /// <summary>Goes on while units keep to their levels. One stray unit does not end a bout.</summary>
    private int Last(int unit, int step)
    {
        // More units must follow it than the longest run of one level, so that a steady baseline cannot pass.
        while (Follows(unit + step)
            || Enumerable.Range(2, protocol.Register.Stages + 1).All(ahead => Follows(unit + ahead * step)))
        {
            unit += step;
        }

        return unit;
    }

    private bool Follows(int unit) => Error(unit) <= Tolerance;

    /// <summary>NaN outside the trace.</summary>
    private double Error(int unit) => Math.Abs(match.MeanOf(unit, trace) - levels[protocol.LevelOf(unit)]);
}
