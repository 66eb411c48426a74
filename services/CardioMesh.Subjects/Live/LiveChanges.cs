using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.Storage.Schedules;
using CardioMesh.Subjects.Plans;
using CardioMesh.Subjects.Recordings;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Live;

/// <summary>Turns a live rule's step, or its rewinding, into a change of the recording.</summary>
internal sealed class LiveChanges(LiveProgressStore progressStore, ChangePlanner planner)
{
    /// <summary>
    /// Seconds of samples. A replay starts about this far, at least, before the sample that calls for it.
    /// </summary>
    private const double CheckpointInterval = 60;

    /// <summary>Uses the stored recording up.</summary>
    public async ValueTask<RecordingChange> StepAsync(ResourceName study, StoredRecording stored, LiveStep step)
    {
        var (before, source, output) = (stored.Recording, step.SoFar.Live.Source, step.Output);
        var progress = new LiveProgress(step.Number, step.IsLast, step.SoFar, output.State, step.Position);
        var batch = new Batch
        {
            Source = source,
            Sequence = before.NextSequence(source),
            Channels = { output.Channels.Where(signal => signal.Values.Count > 0) },
            Markers = { output.Markers },
        };
        var change = batch.Channels.Count + batch.Markers.Count == 0
            ? new RecordingChange(stored, before, Schedule.Unchanged)
            : (await planner.AppendAsync(study, stored, batch)).Change;
        var position = progress.Position;
        if (!progress.Finished
            && (position.Checkpoint == 0 || position.Through >= position.CheckpointTime + CheckpointInterval))
        {
            position = new(position)
            {
                Checkpoint = position.Checkpoint + 1,
                CheckpointTime = position.Through,
                Derived = change.After.FindSource(source) ?? Empty(source),
            };
        }

        return change with { Live = progress with { Position = position }, Rests = step.Rests };
    }

    /// <summary>Goes back to the last checkpoint before a time.</summary>
    /// <returns>Null if that step is already stored.</returns>
    public async Task<RecordingChange?> RewindAsync(StoredRecording stored, long step, Rule rule, double time)
    {
        if (!await IsNextAsync(stored, rule, step))
        {
            return null;
        }

        var checkpoint = await progressStore.CheckpointBeforeAsync(stored, rule, time) with { Step = step };
        var after = stored.Recording.Clone();
        var change = new RecordingChange(stored, after, Schedule.Unchanged);
        if (after.FindSource(LiveProgress.SourceOf(rule)) is { } derived)
        {
            // Sequence numbers are never used again, so a reader cannot take a new batch for one that it has.
            var kept = new Source(checkpoint.Position.Derived ?? Empty(derived.Id))
            {
                LastSequence = derived.LastSequence,
                Retracted = derived.Retracted,
            };
            after.Sources[after.Sources.IndexOf(derived)] = kept;
            var from = kept.Channels.Count < derived.Channels.Count || !checkpoint.Position.HasThrough
                ? double.NegativeInfinity
                : kept.Channels.Select(extent => extent.LastTime).Append(checkpoint.Position.Through).Min();
            var plan = await planner.PlanForAsync(stored.Recording, after);
            change = ChangePlanner.WithChange(stored, after, plan);
            var readers = plan.RulesOf(after).Where(reader => reader.Input.Concerns(derived));
            change = change with
            {
                Schedule = change.Schedule.AlsoOutdating(readers.Select(reader => new Outdating(reader.Rule.Id, from))),
            };
        }

        return change with { Live = checkpoint, IsRewind = true };
    }

    public async Task<bool> IsNextAsync(StoredRecording stored, Rule rule, long step) =>
        (await progressStore.GetAsync(stored, rule)).Step == step - 1;

    private static Source Empty(string id) => new() { Id = id, MarkerCount = 0 };
}
