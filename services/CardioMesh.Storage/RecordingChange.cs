using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>Everything that one step in a recording's life stores. It is committed whole or not at all.</summary>
/// <param name="Due">The analyses that the step makes due. An occasion that was due before is ignored.</param>
/// <param name="Batch">The batch that caused it, if one did.</param>
/// <param name="Live">The progress of the live rule that caused it, if one did. Watchers then get the batch.</param>
public sealed record RecordingChange(
    StoredRecording Before,
    Recording After,
    IReadOnlyList<Occasion> Due,
    Batch? Batch = null,
    LiveProgress? Live = null)
{
    /// <summary><see cref="After"/> as it is stored.</summary>
    public byte[] Body => field ??= After.ToByteArray();
}

/// <summary>One firing of one rule.</summary>
/// <param name="Key">The same for the same firing, and unique within the recording.</param>
/// <param name="Order">The result to be: its rule, trigger time and inputs.</param>
public sealed record Occasion(string Key, Result Order);
