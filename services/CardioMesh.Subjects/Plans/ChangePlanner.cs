using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Plans;

/// <summary>Completes a change of a recording with what it means for the analyses.</summary>
internal sealed class ChangePlanner(StudyPlans plans)
{
    /// <summary>
    /// An open recording follows the study's plan, and a closed one the plan that it was closed under.
    /// </summary>
    public Task<StudyPlan> PlanForAsync(Recording before, Recording after) =>
        before.CloseTime is not null && after.CloseTime is not null
            ? plans.KeptByAsync(before)
            : plans.CurrentAsync(ResourceName.ParseRecording(after.Name).Study);

    public async ValueTask<RecordingChange> WithBatchAsync(
        ResourceName study, StoredRecording stored, Recording after, Batch batch)
    {
        var before = stored.Recording;
        var plan = after.CloseTime is null ? await plans.RecentAsync(study) : null;
        plan = plan?.Etag == after.PlanEtag ? plan : await PlanForAsync(before, after);
        var replanned = plan.Etag == after.PlanEtag ? null : WithChange(stored, after, plan);
        var rules = plan.RulesOf(after);
        if (LiveProgress.IsDerived(batch.Source))
        {
            SetOrphansAside(after, rules);
        }

        var schedule = Triggers.AfterBatch(before, after, batch, rules);
        return replanned is null
            ? new(stored, after, schedule, batch)
            : replanned with
            {
                Batch = batch,
                Schedule = replanned.Schedule.AlsoOutdating(schedule.Outdated) with { Woken = schedule.Woken },
            };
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
