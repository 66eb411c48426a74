using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Reading;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Works out what a change means for a recording's analyses, from the recording before and after it. The firings that a
/// recording calls for follow from its present state alone, and any that read what has changed are outdated.
/// </summary>
internal static class Triggers
{
    public static Schedule AfterChange(Recording before, Recording after, List<PlannedRule> rules) => new(
        OccasionsOf(after, rules),
        [
            .. from rule in rules
               let span = Difference(before, after, rule)
               where span.From < double.PositiveInfinity
               select new Outdating(rule.Rule.Id, span.From, span.To),
        ],
        Woken: []);

    /// <summary>The same for a batch, which nearly always changes nothing, and must find that out cheaply.</summary>
    public static Schedule AfterBatch(Recording before, Recording after, Batch batch, List<PlannedRule> rules)
    {
        var (schedule, source) = (Schedule.Unchanged, after.FindSource(batch.Source)!);
        foreach (var rule in rules)
        {
            if (after.Retracted || !(rule.IsLive || rule.HasMilestones || after.CloseTime is not null))
            {
                continue;
            }

            var (earliest, latest) = rule.Input.TimesIn(batch, source);
            if (double.IsPositiveInfinity(earliest))
            {
                continue;
            }

            var (was, now) = (rule.Input.CommonReach(before), rule.Input.CommonReach(after));
            if (rule.IsLive ? HasNewChannel(before, source) : IsLateForFiring())
            {
                schedule = schedule.AlsoOutdating([new(rule.Rule.Id, earliest, latest)]);
            }
            else if (rule.IsLive
                && (rule.LastStepTime(now) != rule.LastStepTime(was) || earliest <= rule.LastStepTime(was)))
            {
                schedule = schedule with { Woken = [.. schedule.Woken, rule.Rule.Id] };
            }

            if (rule.HasMilestones && schedule.Occasions is null && MayFireOtherwise())
            {
                schedule = schedule with { Occasions = OccasionsOf(after, rules) };
            }

            bool IsLateForFiring() =>
                after.CloseTime is not null
                || rule.HasMilestoneBetween(Math.BitDecrement(earliest), was)
                || (Occasion.Lookahead(rule.Rule) is > 0 and var lookahead
                    && rule.HasMilestoneBetween(Math.BitDecrement(earliest - lookahead), was)
                    && rule.Input.FillsIn(batch, source, before));

            bool MayFireOtherwise() =>
                now < was
                || after.CloseTime is not null
                || rule.HasMilestoneBetween(was, now)
                || (earliest <= was && rule.Passed(before, earliest).Count() != rule.Passed(after, earliest).Count());
        }

        return schedule;
    }

    private static List<Occasion> OccasionsOf(Recording recording, List<PlannedRule> rules) =>
        recording.Retracted ? [] : [.. rules.SelectMany(rule => rule.Occasions(recording))];

    private static (double From, double To) Difference(Recording before, Recording after, PlannedRule rule)
    {
        var (from, to) = before.Name != after.Name
            ? (double.NegativeInfinity, double.PositiveInfinity)
            : SampleSelection.Of(after, rule.Input)
                .DifferenceFrom(SampleSelection.Of(before, rule.Input), after, rule.Input);

        // A live rule's last step gives out what it held back, so it must hear of a close or a reopening.
        return rule.IsLive && before.CloseTime is null != after.CloseTime is null
            ? (Math.Min(from, double.MaxValue), double.PositiveInfinity)
            : (from, to);
    }

    /// <summary>Unlike more samples, a new channel may be what a live rule that has failed was lacking.</summary>
    private static bool HasNewChannel(Recording before, Source source) =>
        before.FindSource(source.Id)?.Channels.Count != source.Channels.Count;
}
