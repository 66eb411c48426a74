using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>An analysis that is owed a result.</summary>
/// <param name="Order">The result to be: its rule, trigger time and inputs.</param>
/// <param name="Traceparent">The trace of what made it due, which every attempt joins.</param>
/// <param name="Faults">How many attempts have failed for a reason other than an absent or busy service.</param>
/// <param name="Firings">
/// How often it had fallen due when it was read. A live rule has one row for all its steps.
/// </param>
public sealed record DueAnalysis(
    long Id, ResourceName Recording, Result Order, string? Traceparent, long Faults, long Firings);
