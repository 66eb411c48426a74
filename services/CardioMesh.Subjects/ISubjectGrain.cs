using CardioMesh.V1;

namespace CardioMesh.Subjects;

/// <summary>
/// The one writer of a subject's recordings, keyed by the subject's name. Every call is safe to repeat.
/// </summary>
[Alias("subject")]
public interface ISubjectGrain : IGrainWithStringKey
{
    /// <summary>
    /// Stores a batch that has passed the checks at the door, or says why it does not fit the recording.
    /// </summary>
    [Alias("append")]
    Task<IngestResponse> AppendAsync(string recording, Batch batch);

    /// <summary>
    /// Stores what a live rule's step derived, with its progress, unless that step is already stored.
    /// </summary>
    [Alias("append-derived")]
    Task<bool> AppendDerivedAsync(string recording, long step, bool last, Result soFar, LiveOutput output);

    [Alias("close")]
    Task<Recording> CloseAsync(string recording);

    [Alias("set-rule")]
    Task<Recording> SetRuleAsync(string recording, Rule rule);

    [Alias("set-clock-offset")]
    Task<Recording> SetClockOffsetAsync(string recording, string source, double seconds);

    /// <summary>Starts on the subject's due analyses, and returns without waiting for them.</summary>
    [Alias("resume-analyses")]
    Task ResumeAnalysesAsync();

    /// <summary>Drops what the grain holds of a subject who has been erased from the store.</summary>
    [Alias("forget")]
    Task ForgetAsync();
}
