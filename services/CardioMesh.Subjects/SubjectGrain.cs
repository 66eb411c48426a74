using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;
using Google.Protobuf.WellKnownTypes;

namespace CardioMesh.Subjects;

/// <summary>
/// Turns each batch into one atomic change of the store, and starts the analyses that it makes due. All that it holds
/// is a copy of the recording in use. Orleans can briefly run two activations, so that copy may be stale: a change
/// built on it then loses at the store and is built again, and no refusal is ever based on it.
/// </summary>
[GrainType(TypeName)]
internal sealed class SubjectGrain(
    RecordingStore store,
    LiveProgressStore liveProgress,
    StudyPlans plans,
    Triggers triggers,
    AnalysisQueue analyses,
    Limits limits,
    TimeProvider clock) : Grain, ISubjectGrain
{
    public const string TypeName = "subject";

    private readonly HeldRecording current = new();

    private ResourceName Subject => field ??= ResourceName.ParseSubject(this.GetPrimaryKeyString());

    private Timestamp Now => clock.GetUtcNow().ToTimestamp();

    public async Task<IngestResponse> AppendAsync(string recording, Batch batch)
    {
        while (true)
        {
            var stored = current.Read() is { } held && held.Recording.Name == recording && held.Recording.Expects(batch)
                ? held
                : await store.GetAsync(ResourceName.ParseRecording(recording));
            var before = stored.Recording;
            if (!before.Expects(batch))
            {
                return await UnexpectedBatch.AnswerAsync(store, stored, batch);
            }

            var (after, warnings) = BatchAppending.Append(before, batch, Now, limits);
            var due = triggers.FiredBetween(before, after, await plans.RecentAsync(Subject.Study));
            if (await TryCommitAsync(new RecordingChange(stored, after, due, batch)))
            {
                return new IngestResponse { NextSequence = batch.Sequence + 1, Warnings = { warnings } };
            }
        }
    }

    public async Task<bool> AppendDerivedAsync(string recording, long step, bool last, Result soFar, LiveOutput output)
    {
        var name = ResourceName.ParseRecording(recording);
        while (true)
        {
            var stored = await store.GetAsync(name);
            if ((await liveProgress.GetAsync(stored, soFar.Rule)).Step != step - 1)
            {
                return false;
            }

            var before = stored.Recording;
            var batch = LiveSteps.BatchOf(output, soFar.Rule, before);
            var after = batch is null ? before : BatchAppending.Append(before, batch, Now, limits).After;
            var due = triggers.FiredBetween(before, after, await plans.RecentAsync(Subject.Study));
            if (await TryCommitAsync(
                new RecordingChange(stored, after, due, batch, new(step, last, soFar, output.State))))
            {
                return true;
            }
        }
    }

    public Task<Recording> CloseAsync(string recording) => ChangeAsync(recording, changed => changed.CloseTime ??= Now);

    public Task<Recording> SetRuleAsync(string recording, Rule rule) =>
        ChangeAsync(recording, changed => changed.SetRule(rule));

    public Task<Recording> SetClockOffsetAsync(string recording, string source, double seconds) =>
        ChangeAsync(recording, changed => changed.GetOrAddSource(source, limits).ClockOffset = seconds);

    public Task ResumeAnalysesAsync()
    {
        StartAnalyses();
        return Task.CompletedTask;
    }

    public Task ForgetAsync()
    {
        current.Drop();
        DeactivateOnIdle();
        return Task.CompletedTask;
    }

    private async Task<Recording> ChangeAsync(string recording, Action<Recording> change)
    {
        var name = ResourceName.ParseRecording(recording);
        while (true)
        {
            var stored = await store.GetAsync(name);
            var after = stored.Recording.Clone();
            change(after);
            if (after.Equals(stored.Recording))
            {
                return after;
            }

            // A closed recording is done with the study's plan, whatever that has become since.
            var studyPlan = stored.Recording.CloseTime is null ? await plans.CurrentAsync(name.Study) : null;
            if (await TryCommitAsync(new RecordingChange(stored, after, triggers.FiredSoFar(after, studyPlan))))
            {
                return after;
            }
        }
    }

    private async Task<bool> TryCommitAsync(RecordingChange change)
    {
        // A commit that throws may still have happened, so the copy is dropped first.
        current.Drop();
        if (await store.TryCommitAsync(change) is not { } stored)
        {
            return false;
        }

        current.Keep(stored, change.Body);
        if (change.Due.Count > 0)
        {
            StartAnalyses();
        }

        return true;
    }

    private void StartAnalyses() => analyses.Enqueue(Subject);
}
