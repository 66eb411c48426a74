using CardioMesh.V1;

namespace CardioMesh.Subjects.Live;

/// <summary>What a live rule's step gave, on its way to the grain.</summary>
/// <param name="Number">The steps committed before it, plus one.</param>
/// <param name="Rests">The due rule that it has caught up with, if it has.</param>
[GenerateSerializer]
[Immutable]
[Alias("live-step")]
public sealed record LiveStep(
    long Number, bool IsLast, Result SoFar, LivePosition Position, LiveOutput Output, (long Id, long Firings)? Rests);
