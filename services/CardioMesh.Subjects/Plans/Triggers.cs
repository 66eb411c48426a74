using System.Security.Cryptography;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Subjects.Plans;

/// <summary>
/// Works out which rules fire, from a recording's extents alone. It keeps no state: an occasion has the same key
/// however often it is found, and the store takes each key once.
/// </summary>
internal sealed class Triggers(AnalysisRegistry registry)
{
    // A clock that leaps years ahead must not queue a result for every period in between.
    private const int MaxMilestonesAtOnce = 1000;

    /// <summary>The milestones that a batch has carried the samples past.</summary>
    public List<Occasion> FiredBetween(Recording before, Recording after, Plan? studyPlan) =>
        [.. RulesOf(after, studyPlan).SelectMany(rule => Passed(rule, before, after))];

    /// <summary>Every milestone that the samples have passed, and the close if it has come.</summary>
    public List<Occasion> FiredSoFar(Recording recording, Plan? studyPlan) =>
    [
        // At the close a rule that has never fired runs once all the same, so that its result says what was lacking.
        .. RulesOf(recording, studyPlan).SelectMany(rule => recording.CloseTime is null
            ? Passed(rule, new Recording(), recording)
            : Passed(rule, new Recording(), recording).DefaultIfEmpty(OccasionOf(rule, time: null, recording))),
    ];

    private static IEnumerable<Rule> RulesOf(Recording recording, Plan? studyPlan) =>
        (recording.Plan?.Rules, studyPlan?.Rules) switch
        {
            ({ } own, { } shared) => own.UnionBy(shared, rule => rule.Id),
            var (own, shared) => own ?? shared ?? Enumerable.Empty<Rule>(),
        };

    private static Occasion OccasionOf(Rule rule, double? time, Recording recording)
    {
        var order = new Result { Rule = new Rule(rule) { Trigger = AnalysisRegistry.TriggerOf(rule) } };
        if (time is not null)
        {
            order.TriggerTime = time.Value;
        }

        // The key covers the options, so a changed rule fires anew, and not the inputs, so a grown recording does not.
        // A live rule's steps all share one key, so those that are late merge into one.
        var key = rule.Trigger == Trigger.Live
            ? LiveProgress.SourceOf(rule)
            : Convert.ToHexStringLower(SHA256.HashData(order.ToByteArray()));
        order.Inputs.Add(recording.Cursors());
        return new Occasion(key, order);
    }

    private IEnumerable<Occasion> Passed(Rule rule, Recording before, Recording after)
    {
        if (AnalysisRegistry.TriggerOf(rule) == Trigger.RecordingClosed)
        {
            return [];
        }

        var analysis = registry.For(rule);
        var channels = analysis.Channels(rule.Analysis).Required;
        var (from, reached) = (before.TimeReachedBy(channels), after.TimeReachedBy(channels));
        if (rule.Trigger == Trigger.Live)
        {
            var interval = ((ILiveAnalysis)analysis).IntervalSeconds;
            return Math.Floor(reached / interval) != Math.Floor(from / interval)
                ? [OccasionOf(rule, time: null, after)]
                : [];
        }

        return analysis.Milestones(rule.Analysis, rule.Trigger, from)
            .TakeWhile(milestone => milestone.Time <= reached + (after.CloseTime is null ? 0 : milestone.Grace))
            .Take(MaxMilestonesAtOnce)
            .Select(milestone => OccasionOf(new Rule(rule) { Analysis = milestone.Analysis }, milestone.Time, after));
    }
}
