using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>
/// A grain's own copy of the recording in use, which each batch changes in place. A new copy for every batch would be
/// three dozen objects, and every sender would wait while the collector moved those of every subject.
/// </summary>
internal sealed class HeldRecording
{
    private Recording? recording;
    private (long Id, long Revision, string Site, bool IsWithdrawn) row;

    // Live rules' steps, which are known only while every revision since has been this grain's own.
    private Dictionary<string, long>? steps;

    public long? StepOf(string rule) => steps?.TryGetValue(rule, out var step) == true ? step : null;

    /// <summary>Hands the copy over, so that a change which fails halfway leaves none behind.</summary>
    public StoredRecording? Take(string name)
    {
        var taken = recording;
        recording = null;
        return taken?.Name == name
            ? new StoredRecording(row.Id, row.Revision, taken) { Site = row.Site, IsWithdrawn = row.IsWithdrawn }
            : null;
    }

    /// <param name="committed">Nobody else may have its recording.</param>
    public void Keep(RecordingChange committed)
    {
        var before = committed.Before;
        steps = (row.Id, row.Revision) == (before.Id, before.Revision) ? steps : null;
        if (committed.Live is { } live)
        {
            (steps ??= [])[live.SoFar.Rule.Id] = live.Step;
        }

        (recording, row) = (committed.After, (before.Id, before.Revision + 1, before.Site, before.IsWithdrawn));
    }

    public void Drop() => recording = null;
}
