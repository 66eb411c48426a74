using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>Completes a change of a recording with what it means for the analyses.</summary>
internal sealed class ChangePlanner(StudyPlans plans, Limits limits, TimeProvider clock)
{
    /// <summary>
    /// An open recording follows the study's plan, and a closed one the plan that it was closed under.
    /// </summary>
    public Task<StudyPlan> PlanForAsync(Recording before, Recording after) =>
        before.CloseTime is not null && after.CloseTime is not null
            ? plans.KeptByAsync(before)
            : plans.CurrentAsync(ResourceName.ParseRecording(after.Name).Study);

    /// <summary>Uses the stored recording up, since it is changed in place unless its plan has changed too.</summary>
    /// <returns>The change, and what the sender should hear of.</returns>
    public async ValueTask<(RecordingChange Change, IReadOnlyList<string> Warnings)> AppendAsync(
        ResourceName study, StoredRecording stored, Batch batch)
    {
        var before = stored.Recording;
        var plan = before.CloseTime is null ? await plans.RecentAsync(study) : null;
        plan = plan?.Etag == before.PlanEtag ? plan : await PlanForAsync(before, before);
        var isReplanned = plan.Etag != before.PlanEtag;
        var change = new RecordingChange(stored, isReplanned ? before.Clone() : before, Schedule.Unchanged, batch);
        var (after, rules) = (change.After, plan.RulesOf(before));
        var source = after.GetOrAddSource(batch.Source, limits);
        if (LiveProgress.IsDerived(source.Id))
        {
            SetOrphansAside(after, rules);
        }

        var triggers = new BatchTriggers(after, source, batch, rules);
        var warnings = BatchAppending.Append(after, source, batch, clock.GetUtcNow(), limits);
        var schedule = triggers.Appended();
        if (isReplanned)
        {
            change = WithChange(stored, after, plan) with { Batch = batch };
            schedule = change.Schedule.AlsoOutdating(schedule.Outdated) with { Woken = schedule.Woken };
        }

        return (schedule.IsUnchanged ? change : change with { Schedule = schedule }, warnings);
    }

    public static RecordingChange WithChange(StoredRecording stored, Recording after, StudyPlan plan)
    {
        var rules = plan.RulesOf(after);
        after.PlanEtag = plan.Etag;
        SetOrphansAside(after, rules);
        return new(stored, after, Triggers.AfterChange(stored.Recording, after, rules))
        {
            ClosedUnder = after.CloseTime is null ? null : plan.Plan,
        };
    }

    /// <summary>What a removed live rule derived no longer follows corrections, so nothing may read it.</summary>
    private static void SetOrphansAside(Recording recording, List<PlannedRule> rules)
    {
        foreach (var source in recording.Sources.Where(source => LiveProgress.IsDerived(source.Id)))
        {
            source.Retracted = !rules.Exists(rule => rule.IsLive && LiveProgress.SourceOf(rule.Rule) == source.Id);
        }
    }
}
