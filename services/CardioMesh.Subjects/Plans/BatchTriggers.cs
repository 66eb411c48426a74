using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// What <see cref="Triggers"/> works out, for a batch, which nearly always changes nothing and must find that out
/// cheaply. A batch is appended in place, so this is made beforehand and asked afterwards.
/// </summary>
internal readonly struct BatchTriggers
{
    private readonly Recording recording;
    private readonly Source source;
    private readonly List<PlannedRule> rules;
    private readonly List<Reader>? readers;
    private readonly int? channelsBefore;

    public BatchTriggers(Recording recording, Source source, Batch batch, List<PlannedRule> rules)
    {
        (this.recording, this.source, this.rules) = (recording, source, rules);
        channelsBefore = source.LastSequence > 0 ? source.Channels.Count : null;
        foreach (var rule in rules)
        {
            if (!recording.Retracted
                && (rule.IsLive || rule.HasMilestones || IsClosed)
                && rule.Input.TimesIn(batch, source) is ( < double.PositiveInfinity and var earliest, var latest))
            {
                var reach = rule.Input.CommonReach(recording);
                var isLate = !rule.IsLive && IsLateForFiring(rule, batch, earliest, reach);
                int? firings = rule.HasMilestones && earliest <= reach ? FiringsAfter(rule, earliest) : null;
                (readers ??= new(rules.Count)).Add(new(rule, earliest, latest, reach, isLate, firings));
            }
        }
    }

    private bool IsClosed => recording.CloseTime is not null;

    /// <summary>Unlike more samples, a new channel may be what a live rule that has failed was lacking.</summary>
    private bool HasNewChannel => source.Channels.Count != channelsBefore;

    public Schedule Appended()
    {
        var schedule = Schedule.Unchanged;
        for (var i = 0; i < readers?.Count; i++)
        {
            var (rule, earliest, latest, was, isLate, firings) = readers[i];
            var now = rule.Input.CommonReach(recording);
            if (rule.IsLive ? HasNewChannel : isLate)
            {
                schedule = schedule.AlsoOutdating([new(rule.Rule.Id, earliest, latest)]);
            }
            else if (rule.IsLive
                && (rule.LastStepTime(now) != rule.LastStepTime(was) || earliest <= rule.LastStepTime(was)))
            {
                schedule = schedule with { Woken = [.. schedule.Woken, rule.Rule.Id] };
            }

            if (rule.HasMilestones && schedule.Occasions is null
                && (now < was || IsClosed || rule.HasMilestoneBetween(was, now)
                    || (firings is not null && firings != FiringsAfter(rule, earliest))))
            {
                schedule = schedule with { Occasions = Triggers.OccasionsOf(recording, rules) };
            }
        }

        return schedule;
    }

    private int FiringsAfter(PlannedRule rule, double time) => rule.Passed(recording, time).Count();

    private bool IsLateForFiring(PlannedRule rule, Batch batch, double earliest, double reach) =>
        IsClosed
        || rule.HasMilestoneBetween(Math.BitDecrement(earliest), reach)
        || (Occasion.Lookahead(rule.Rule) is > 0 and var lookahead
            && rule.HasMilestoneBetween(Math.BitDecrement(earliest - lookahead), reach)
            && rule.Input.FillsIn(batch, source, recording));

    /// <summary>A rule that reads some of the batch, and where it stood before.</summary>
    /// <param name="Firings">Those after the batch's earliest time, where it fills in earlier samples.</param>
    private readonly record struct Reader(
        PlannedRule Rule, double Earliest, double Latest, double Reach, bool IsLate, int? Firings);
}
