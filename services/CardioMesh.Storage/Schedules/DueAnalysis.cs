using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Storage.Results;
using CardioMesh.V1;

namespace CardioMesh.Storage.Schedules;

/// <summary>An analysis that is owed a result.</summary>
/// <param name="Order">The result to be: its rule and trigger time.</param>
/// <param name="Firings">
/// How often it had fallen due when it was read. If that has risen since, an answer to it is already out of date.
/// </param>
public sealed record DueAnalysis(long Id, Firing Firing, Result Order, long Firings)
{
    public ResourceName Recording => Firing.Recording;

    public string Site { get; init; } = "";

    /// <summary>The subject's attributes that it reads.</summary>
    public SubjectTraits Traits { get; init; }

    /// <summary>The trace of what made it due, which every attempt joins.</summary>
    public string? Traceparent { get; init; }

    /// <summary>How many attempts have failed for a reason other than an absent or busy service.</summary>
    public long Faults { get; init; }

    /// <summary>Whether it is due because something that it read has changed.</summary>
    public bool IsRedo { get; init; }

    public bool IsRunning { get; init; }
}

/// <summary>A recording whose live steps, or whose other analyses, are waiting.</summary>
public sealed record Backlog(ResourceName Recording, string Site, bool IsLive);
