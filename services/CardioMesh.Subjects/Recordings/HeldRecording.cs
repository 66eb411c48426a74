using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>
/// A grain's copy of one recording, as bytes in a buffer that it reuses. Held as a message, it would be two dozen new
/// objects after every batch, and every sender would wait while the collector moved those of every subject.
/// </summary>
internal sealed class HeldRecording
{
    // Counts and times take a few more bytes as they grow.
    private const int Slack = 64;

    private byte[] buffer = [];
    private (long Id, long Revision, int Length, string Site, bool IsWithdrawn) held;
    private bool isStored;

    // Live rules' steps, which are known only while every revision since has been this grain's own.
    private Dictionary<string, long>? steps;

    public long? StepOf(string rule) => steps?.TryGetValue(rule, out var step) == true ? step : null;

    public StoredRecording? Read() =>
        isStored
            ? new StoredRecording(held.Id, held.Revision, Recording.Parser.ParseFrom(buffer.AsSpan(0, held.Length)))
            {
                Site = held.Site,
                IsWithdrawn = held.IsWithdrawn,
            }
            : null;

    /// <summary>Takes what the change will make of the recording. It cannot be read until it is confirmed.</summary>
    public void Expect(RecordingChange change)
    {
        var (before, body) = (change.Before, change.Body);
        steps = isStored && (held.Id, held.Revision) == (before.Id, before.Revision) ? steps : null;
        if (change.Live is { } live)
        {
            (steps ??= [])[live.SoFar.Rule.Id] = live.Step;
        }

        buffer = body.Length > buffer.Length ? new byte[body.Length + Slack] : buffer;
        body.CopyTo(buffer, 0);
        var site = before.Site == held.Site ? held.Site : before.Site;
        (held, isStored) = ((before.Id, before.Revision + 1, body.Length, site, before.IsWithdrawn), false);
    }

    public void Confirm() => isStored = true;

    public void Drop() => isStored = false;
}
