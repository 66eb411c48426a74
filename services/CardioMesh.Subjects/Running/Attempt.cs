using CardioMesh.V1;

namespace CardioMesh.Subjects.Running;

/// <summary>What came of one attempt at a due analysis.</summary>
/// <param name="Result">Its result or failure, or null if it is too early for either.</param>
/// <param name="Rests">Whether it is a live rule that has caught up, and waits to be woken.</param>
internal readonly record struct Attempt(Result? Result, bool Rests = false);
