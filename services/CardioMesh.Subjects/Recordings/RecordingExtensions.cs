using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

internal static class RecordingExtensions
{
    public static long NextSequence(this Recording recording, string source) =>
        (recording.FindSource(source)?.LastSequence ?? 0) + 1;

    public static bool Expects(this StoredRecording stored, Batch batch) =>
        stored is { IsWithdrawn: false, Recording.CloseTime: null }
        && batch.Sequence == stored.Recording.NextSequence(batch.Source);

    public static Source GetOrAddSource(this Recording recording, string id, Limits limits)
    {
        if (recording.FindSource(id) is { } known)
        {
            return known;
        }

        if (recording.Sources.Count >= limits.MaxChannels)
        {
            throw RefusalException.OverLimit(
                $"The recording would have {recording.Sources.Count + 1} sources",
                nameof(Limits.MaxChannels),
                limits.MaxChannels);
        }

        recording.Sources.Add(new Source { Id = id, MarkerCount = 0 });
        return recording.Sources[^1];
    }
}
