using CardioMesh.Core.Signals;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Reading;

/// <summary>Which stored samples an analysis is given, and at what times. A result holds all of this.</summary>
/// <param name="Until">Seconds on the recording's clock. Later samples are left out.</param>
public sealed record SampleSelection(
    IReadOnlyList<SourceCursor> Inputs, IReadOnlyList<Exclusion> Exclusions, double Until = double.PositiveInfinity)
{
    /// <summary>Seconds on the recording's clock. Earlier samples are left out.</summary>
    public double From { get; init; } = double.NegativeInfinity;

    /// <summary>Seconds after <see cref="Until"/> in which each required channel's next sample is read too.</summary>
    public double Lookahead { get; init; }

    /// <summary>A cough or a loose mask spoils what was measured, but the work rate is known all the same.</summary>
    public static bool IsInflicted(string channel) =>
        channel is "power" or "speed" or "grade" or "angle" or "stepping" or "fes";

    /// <summary>All that the recording now offers this rule.</summary>
    public static SampleSelection Of(Recording recording, RuleInput input) => new(
        [
            .. from source in recording.Sources
               where !source.Retracted && (!input.MeasuredOnly || input.Concerns(source))
               select new SourceCursor
               {
                   Source = source.Id,
                   LastSequence = source.LastSequence,
                   ClockOffset = source.ClockOffset,
                   SegmentOffsets = { source.SegmentOffsets },
               },
        ],
        [.. recording.Adjustments?.Exclusions.Where(input.Concerns) ?? []]);

    public static SampleSelection Of(Result result) => new(
        result.Inputs,
        result.Adjustments?.Exclusions ?? [],
        result.HasReadUntil ? result.ReadUntil : double.PositiveInfinity);

    internal void CopyTo(Result result)
    {
        result.Inputs.Clear();
        result.Inputs.Add(Inputs);
        var adjustments =
            new Adjustments { Exclusions = { Exclusions }, Options = { result.Adjustments?.Options ?? [] } };
        result.Adjustments = adjustments.Exclusions.Count + adjustments.Options.Count > 0 ? adjustments : null;
        if (double.IsFinite(Until))
        {
            result.ReadUntil = Until;
        }
    }

    /// <summary>
    /// None where a sample in it is excluded: the next one might come later, and in order, without making the firing
    /// due again.
    /// </summary>
    internal double LookaheadOf(Rule rule, double until) =>
        Occasion.Lookahead(rule) is var seconds
        && !Exclusions.Any(span => span.To >= until && span.From <= until + seconds)
            ? seconds
            : 0;

    internal bool Spans(double time) => time >= From && time <= Until;

    /// <summary>The spans that are left out of one channel.</summary>
    public List<TimeInterval> ExcludedFrom(string source, string channel) =>
    [
        .. from exclusion in Exclusions
           where exclusion.Channel is ""
               ? !IsInflicted(channel)
               : ChannelSelection.Selects(exclusion.Channel, source, channel)
           select new TimeInterval { From = exclusion.From, To = exclusion.To },
    ];

    /// <summary>The earliest time at which the two would give the rule different samples of the same batches.</summary>
    /// <returns>Infinity if they never would.</returns>
    internal double FirstDifferenceFrom(SampleSelection other, Recording recording, RuleInput input) =>
        DifferenceFrom(other, recording, input).From;

    /// <summary>The span outside which they would not. A source that differs does so to the end.</summary>
    internal (double From, double To) DifferenceFrom(SampleSelection other, Recording recording, RuleInput input)
    {
        var ofExclusions = Exclusions.Except(other.Exclusions).Concat(other.Exclusions.Except(Exclusions))
            .Select(span => (From: span.From - TimeIntervals.Rounding, To: span.To + TimeIntervals.Rounding));
        var ofSources =
            from source in recording.Sources.Where(input.Concerns)
            let first = FirstDifferenceIn(source, CursorOf(source), other.CursorOf(source), input)
            where first < double.PositiveInfinity
            select (From: first, To: double.PositiveInfinity);
        return ofExclusions.Concat(ofSources).Aggregate(
            (From: double.PositiveInfinity, To: double.NegativeInfinity),
            (all, span) => (Math.Min(all.From, span.From), Math.Max(all.To, span.To)));
    }

    private static double FirstDifferenceIn(Source source, SourceCursor? one, SourceCursor? other, RuleInput input)
    {
        if (one?.ClockOffset == other?.ClockOffset && Equals(one?.SegmentOffsets, other?.SegmentOffsets))
        {
            return double.PositiveInfinity;
        }

        // The extents say where the samples now begin, but not where markers do, nor where segments once did.
        SourceCursor[] cursors = [.. new[] { one, other }.OfType<SourceCursor>()];
        return input.ReadsMarkersOf(source) || cursors.Any(
            cursor => !cursor.SegmentOffsets.Equals(source.SegmentOffsets))
            ? double.NegativeInfinity
            : source.Channels.Min(extent => extent.Stretches[0].From) + cursors.Min(cursor => cursor.ClockOffset);
    }

    private SourceCursor? CursorOf(Source source) => Inputs.FirstOrDefault(cursor => cursor.Source == source.Id);
}
