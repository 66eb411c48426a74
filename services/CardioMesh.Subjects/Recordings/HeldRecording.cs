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
    private (long Id, long Revision, int Length, string Site, bool IsWithdrawn)? held;

    // Live rules' steps, which are known only while every revision since has been this grain's own.
    private Dictionary<string, long>? steps;
    private (long Id, long Revision) stepsAsOf;

    public long? StepOf(string rule) => steps?.TryGetValue(rule, out var step) == true ? step : null;

    public StoredRecording? Read() =>
        held is var (id, revision, length, site, isWithdrawn)
            ? new StoredRecording(id, revision, Recording.Parser.ParseFrom(buffer.AsSpan(0, length)))
            {
                Site = site,
                IsWithdrawn = isWithdrawn,
            }
            : null;

    /// <param name="change">What has just made it so.</param>
    public void Keep(StoredRecording stored, RecordingChange change)
    {
        steps = stepsAsOf == (stored.Id, change.Before.Revision) ? steps : null;
        stepsAsOf = (stored.Id, stored.Revision);
        if (change.Live is { } live)
        {
            (steps ??= [])[live.SoFar.Rule.Id] = live.Step;
        }

        ReadOnlySpan<byte> body = change.Body;
        if (body.Length > buffer.Length)
        {
            buffer = new byte[body.Length + Slack];
        }

        body.CopyTo(buffer);
        held = (stored.Id, stored.Revision, body.Length, stored.Site, stored.IsWithdrawn);
    }

    public void Drop() => held = null;
}
