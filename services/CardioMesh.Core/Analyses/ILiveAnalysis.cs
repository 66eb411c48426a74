using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>
/// An analysis that can also follow a recording as it grows, under <see cref="Trigger.Live"/>. Its carry-over state is
/// stored between steps, so it must stay small, carry a version, and be readable by every later release.
/// </summary>
public interface ILiveAnalysis : IPlannedAnalysis
{
    /// <summary>The seconds of samples between steps. A step that is late takes all that has arrived.</summary>
    double IntervalSeconds { get; }

    /// <summary>What its steps read, which never includes markers.</summary>
    ChannelNeeds LiveChannels(Analysis analysis) => Channels(analysis);

    /// <summary>Calls the analysis's gRPC service once, for the steps of any number of recordings.</summary>
    Task<LiveOutcomes> StepAsync(IEnumerable<(Analysis Options, LiveInput Input)> steps, AnalysisCall call);
}
