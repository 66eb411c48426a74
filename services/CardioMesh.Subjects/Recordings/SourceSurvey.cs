using CardioMesh.Core;
using CardioMesh.Storage;
using CardioMesh.V1;

namespace CardioMesh.Subjects.Recordings;

/// <summary>Works out a source's extents afresh from its batches, where appending has not kept them.</summary>
internal sealed class SourceSurvey(RecordingStore store)
{
    /// <summary>The recording, with stretches also for the channels that an earlier release stored.</summary>
    public async Task<StoredRecording> ReadAsync(ResourceName name) => await CompleteAsync(await store.GetAsync(name));

    public async Task<StoredRecording> CompleteAsync(StoredRecording stored)
    {
        foreach (var source in stored.Recording.Sources.Where(source => !source.Channels.All(Stretches.TryInfer)))
        {
            await RenewAsync(stored, source);
        }

        return stored;
    }

    public async Task RenewAsync(StoredRecording stored, Source source)
    {
        source.Channels.Clear();
        source.ClockJumps.Clear();
        (source.ClockJumpCount, source.MarkerCount) = (0, 0);
        await foreach (var batch in store.ReadBatchesAsync(stored, source.Id, 1, source.LastSequence))
        {
            BatchAppending.Take(source, batch);
        }
    }
}
