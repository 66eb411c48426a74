namespace CardioMesh.Storage;

/// <summary>Consecutive batches of one source, by their sequence numbers.</summary>
/// <param name="Start">None of their samples and markers is earlier, on the source's own clock.</param>
/// <param name="End">None is later.</param>
public readonly record struct BatchRun(long First, long Last, double Start, double End);
