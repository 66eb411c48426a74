using CardioMesh.Storage.Corrections;
using CardioMesh.Storage.Overview;
using CardioMesh.Storage.Schedules;
using CardioMesh.V1;

namespace CardioMesh.Storage;

/// <summary>Everything that one step in a recording's life stores. It is committed whole or not at all.</summary>
/// <param name="After">
/// Under another name, it moves the recording. For a batch it may be the very message of <paramref name="Before"/>,
/// which is then appended to once this has been made.
/// </param>
/// <param name="Batch">The batch that caused it, if one did.</param>
public sealed record RecordingChange(StoredRecording Before, Recording After, Schedule Schedule, Batch? Batch = null)
{
    /// <summary>The progress of the live rule that caused it, if one did. Watchers then get the batch.</summary>
    public LiveProgress? Live { get; init; }

    /// <summary>Whether <see cref="Live"/> is an earlier checkpoint, whose later output is taken back.</summary>
    public bool IsRewind { get; init; }

    /// <summary>The live rule has caught up with this, and rests unless it has been woken again since.</summary>
    public (long Id, long Firings)? Rests { get; init; }

    public NewCorrection? Correction { get; init; }

    /// <summary>For a change that is no correction.</summary>
    public AuditedAct? Act { get; init; }

    /// <summary>The study's plan, where a closed recording is to keep it.</summary>
    public Plan? ClosedUnder { get; init; }

    internal Tally TallyBefore { get; } = Tally.Of(Before.Recording);

    internal bool Derives => this is { Live: not null, Batch: not null };

    /// <summary>
    /// Whether it is no more than a batch that may wake a live rule, or a live step, as nearly all are.
    /// </summary>
    internal bool IsRoutine =>
        this is { Schedule: { Occasions: null, Outdated.Count: 0 }, IsRewind: false, Correction: null, Act: null };
}
