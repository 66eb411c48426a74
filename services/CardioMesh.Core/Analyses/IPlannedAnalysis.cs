using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>
/// All that a study's plan knows of an analysis. The subject's grain calls these methods as batches arrive, so they
/// compute nothing heavy: the work is done by the service behind <see cref="CallAsync"/>.
/// </summary>
public interface IPlannedAnalysis
{
    Analysis.OptionsOneofCase Kind { get; }

    /// <summary>The fields of its options that a correction can set for one recording, such as the onsets.</summary>
    IEnumerable<string> RecordingOptions { get; }

    /// <summary>What a cohort can be compared by, the most important first.</summary>
    IEnumerable<Outcome> Outcomes => [];

    /// <summary>Refuses options that no data could satisfy, and triggers that this analysis does not have.</summary>
    /// <exception cref="RefusalException">The rule cannot work.</exception>
    void Check(Analysis analysis, Trigger trigger, Limits limits);

    /// <summary>What to send. A milestone is reached when all the required channels have passed it.</summary>
    ChannelNeeds Channels(Analysis analysis);

    /// <summary>
    /// The moments later than <paramref name="after"/> at which a trigger other than the recording's close fires,
    /// earliest first. The sequence may be endless, and <paramref name="after"/> may be negative infinity.
    /// </summary>
    IEnumerable<Milestone> Milestones(Analysis analysis, Trigger trigger, double after);

    /// <summary>Adds an exclusion to the options, where the analysis leaves samples out by itself.</summary>
    /// <returns>False if the caller must keep those samples back.</returns>
    bool TryExclude(Analysis analysis, Exclusion exclusion);

    /// <summary>Calls the analysis's gRPC service.</summary>
    /// <returns>A result with nothing but its outcome set.</returns>
    Task<Result> CallAsync(Analysis analysis, SignalSet signals, AnalysisCall call);
}
