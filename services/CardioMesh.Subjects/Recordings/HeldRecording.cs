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

    public StoredRecording? Read() =>
        held is var (id, revision, length, site, isWithdrawn)
            ? new StoredRecording(id, revision, Recording.Parser.ParseFrom(buffer.AsSpan(0, length)))
            {
                Site = site,
                IsWithdrawn = isWithdrawn,
            }
            : null;

    /// <param name="body">The recording's encoding.</param>
    public void Keep(StoredRecording stored, ReadOnlySpan<byte> body)
    {
        if (body.Length > buffer.Length)
        {
            buffer = new byte[body.Length + Slack];
        }

        body.CopyTo(buffer);
        held = (stored.Id, stored.Revision, body.Length, stored.Site, stored.IsWithdrawn);
    }

    public void Drop() => held = null;
}
