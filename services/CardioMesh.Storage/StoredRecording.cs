using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>A recording as of one commit.</summary>
/// <param name="Id">What its batches are filed under.</param>
/// <param name="Revision">Rises with every change. A change to an older revision is not committed.</param>
public sealed record StoredRecording(long Id, long Revision, Recording Recording)
{
    /// <summary>Its subject's, which is empty where there is none.</summary>
    public string Site { get; init; } = "";

    /// <summary>Whether its subject has withdrawn. A change of this raises the revision too.</summary>
    public bool IsWithdrawn { get; init; }
}
