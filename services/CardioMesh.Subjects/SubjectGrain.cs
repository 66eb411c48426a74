using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage;
using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Corrections;
using CardioMesh.Subjects.Live;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Recordings;
using CardioMesh.Subjects.Running;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Subjects;

/// <summary>
/// Turns each batch and each correction into one atomic change of the store, and starts the analyses that it makes due.
/// All that it holds is a copy of the recording in use. Orleans can briefly run two activations, so that copy may be
/// stale: a change built on it then loses at the store and is built again, and no refusal is ever based on it.
/// </summary>
[GrainType(TypeName)]
internal sealed class SubjectGrain(
    RecordingStore store,
    BatchFinder finder,
    SourceSurvey survey,
    StudyPlans plans,
    ChangePlanner planner,
    LiveChanges liveChanges,
    RecordingCorrector corrector,
    AnalysisQueue analyses,
    Limits limits,
    TimeProvider clock) : Grain, ISubjectGrain
{
    public const string TypeName = "subject";

    private readonly HeldRecording current = new();

    private ResourceName Study => field ??= ResourceName.ParseSubject(this.GetPrimaryKeyString()).Study;

    private Timestamp Now => clock.GetUtcNow().ToTimestamp();

    public async Task<IngestResponse> AppendAsync(string recording, Batch batch)
    {
        while (true)
        {
            var stored = current.Read() is { } held && held.Recording.Name == recording && held.Expects(batch)
                ? held
                : await survey.ReadAsync(ResourceName.ParseRecording(recording));
            if (!stored.Expects(batch))
            {
                return await UnexpectedBatch.AnswerAsync(finder, stored, batch);
            }

            var (after, warnings) = BatchAppending.Append(stored.Recording, batch, Now, limits);
            if (await TryCommitAsync(await planner.WithBatchAsync(Study, stored, after, batch)))
            {
                return new IngestResponse { NextSequence = batch.Sequence + 1, Warnings = { warnings } };
            }
        }
    }

    public async Task<bool> AppendDerivedAsync(string recording, LiveStep step)
    {
        if (current.Read() is { } held && held.Recording.Name == recording
            && current.StepOf(step.SoFar.Rule.Id) == step.Number - 1
            && await TryCommitAsync(await liveChanges.StepAsync(held, step)))
        {
            return true;
        }

        var (_, change) = await CommitAsync(recording, async stored =>
            await liveChanges.IsNextAsync(stored, step.SoFar.Rule, step.Number)
                ? await liveChanges.StepAsync(stored, step)
                : null);
        return change is not null;
    }

    public Task RewindAsync(string recording, long step, Rule rule, double time) =>
        CommitAsync(recording, stored => liveChanges.RewindAsync(stored, step, rule, time));

    public Task<Recording> CloseAsync(string recording) => EditAsync(recording, edited => edited.CloseTime ??= Now);

    public Task<Recording> SetRuleAsync(string recording, Rule rule, string caller) =>
        EditAsync(
            recording,
            edited => AnalysisRegistry.CheckRuleCount((edited.Plan = edited.Plan.With(rule)).Rules.Count),
            new(caller, AuditLog.ChangePlan, $"set {rule.Id}"));

    public Task<Recording> RemoveRuleAsync(string recording, string ruleId, string caller) =>
        EditAsync(
            recording,
            edited => edited.Plan = edited.Plan.Without(ruleId, recording),
            new(caller, AuditLog.ChangePlan, $"removed {ruleId}"));

    public Task<Recording> FollowPlanAsync(string recording) => TakePlanAsync(recording, act: null);

    public Task<Recording> ApplyPlanAsync(string recording, string caller) =>
        TakePlanAsync(recording, new(caller, "apply-plan"));

    public async Task<Correction?> CorrectAsync(string recording, Correction draft, string requestId) =>
        (await CommitAsync(recording, async stored =>
        {
            var (after, correction) = (stored.Recording.Clone(), draft.Clone());
            correction.Before = await corrector.ApplyAsync(stored, after, correction.After);
            if (draft.Before?.IsSameAs(correction.Before) == false)
            {
                throw CorrectionStore.ChangedSince();
            }

            return correction.Before.IsSameAs(correction.After)
                ? null
                : await PlanAsync(stored, after) with { Correction = new(correction, requestId) };
        })).Change?.Correction?.Value;

    public Task ResumeAnalysesAsync(string recording, string site, bool live)
    {
        analyses.Enqueue(new(ResourceName.ParseRecording(recording), site, live));
        return Task.CompletedTask;
    }

    public Task ForgetAsync()
    {
        current.Drop();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    /// <param name="act">Without one, a closed recording is left as it is.</param>
    private async Task<Recording> TakePlanAsync(string recording, AuditedAct? act) =>
        (await CommitAsync(recording, async stored =>
            await plans.CurrentAsync(Study) is var plan && plan.Etag != stored.Recording.PlanEtag
            && (act is not null || stored.Recording.CloseTime is null)
                ? ChangePlanner.WithChange(stored, stored.Recording.Clone(), plan) with { Act = act }
                : null)).Recording;

    private async Task<Recording> EditAsync(string recording, Action<Recording> edit, AuditedAct? act = null) =>
        (await CommitAsync(recording, async stored =>
        {
            var after = stored.Recording.Clone();
            edit(after);
            return after.IsSameAs(stored.Recording) ? null : await PlanAsync(stored, after) with { Act = act };
        })).Recording;

    private async Task<RecordingChange> PlanAsync(StoredRecording stored, Recording after) =>
        ChangePlanner.WithChange(stored, after, await planner.PlanForAsync(stored.Recording, after));

    /// <param name="build">Gives null where there is nothing to change.</param>
    private async Task<(Recording Recording, RecordingChange? Change)> CommitAsync(
        string recording, Func<StoredRecording, Task<RecordingChange?>> build)
    {
        while (true)
        {
            var stored = await survey.ReadAsync(ResourceName.ParseRecording(recording));
            if (await build(stored) is var change && (change is null || await TryCommitAsync(change)))
            {
                return (change?.After ?? stored.Recording, change);
            }
        }
    }

    /// <summary>Lets go of the change before it waits.</summary>
    private Task<bool> TryCommitAsync(RecordingChange change)
    {
        // A commit that throws may still have happened, so the copy counts only once it is known to be stored.
        current.Expect(change);
        var (name, schedule) = (change.After.Name, change.Schedule);
        var due = schedule.IsUnchanged
            ? null
            : new Backlog(ResourceName.ParseRecording(name), change.Before.Site, IsLive: true);
        var hasMoved = name != change.Before.Recording.Name;
        return FollowAsync(store.TryCommitAsync(change), hasMoved, due, schedule.Occasions is not null);
    }

    private async Task<bool> FollowAsync(Task<bool> commit, bool hasMoved, Backlog? live, bool hasNewFirings)
    {
        // A moved recording is another grain's from now on, and the sweep wakes that one.
        if (await commit && !hasMoved)
        {
            current.Confirm();
            if (live is not null)
            {
                analyses.Enqueue(live);
            }

            if (live is not null && hasNewFirings)
            {
                analyses.Enqueue(live with { IsLive = false });
            }
        }

        return await commit;
    }
}
