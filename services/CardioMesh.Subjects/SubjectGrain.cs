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
            var stored = current.Take(recording) is { } held && held.Expects(batch)
                ? held
                : await survey.ReadAsync(ResourceName.ParseRecording(recording));
            if (!stored.Expects(batch))
            {
                return await UnexpectedBatch.AnswerAsync(finder, stored, batch);
            }

            var (change, warnings) = await planner.AppendAsync(Study, stored, batch);
            if (await store.TryCommitAsync(change))
            {
                Follow(change);
                current.Keep(change);
                return new IngestResponse { NextSequence = batch.Sequence + 1, Warnings = { warnings } };
            }
        }
    }

    public async Task<bool> AppendDerivedAsync(string recording, LiveStep step)
    {
        while (true)
        {
            var held = current.StepOf(step.SoFar.Rule.Id) == step.Number - 1 ? current.Take(recording) : null;
            var stored = held ?? await survey.ReadAsync(ResourceName.ParseRecording(recording));
            if (held is null && !await liveChanges.IsNextAsync(stored, step.SoFar.Rule, step.Number))
            {
                return false;
            }

            var change = await liveChanges.StepAsync(Study, stored, step);
            if (await store.TryCommitAsync(change))
            {
                Follow(change);
                current.Keep(change);
                return true;
            }
        }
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
            if (await build(stored) is not { } change)
            {
                return (stored.Recording, null);
            }

            current.Drop();
            if (await store.TryCommitAsync(change))
            {
                Follow(change);
                return (change.After, change);
            }
        }
    }

    /// <summary>Starts what a committed change has made due.</summary>
    private void Follow(RecordingChange change)
    {
        // A moved recording is another grain's from now on, and the sweep wakes that one.
        if (change.Schedule.IsUnchanged || change.After.Name != change.Before.Recording.Name)
        {
            return;
        }

        var live = new Backlog(ResourceName.ParseRecording(change.After.Name), change.Before.Site, IsLive: true);
        analyses.Enqueue(live);
        if (change.Schedule.Occasions is not null)
        {
            analyses.Enqueue(live with { IsLive = false });
        }
    }
}
