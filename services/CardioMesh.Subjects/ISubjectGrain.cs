using CardioMesh.Subjects.Live;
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
    Task<bool> AppendDerivedAsync(string recording, LiveStep step);

    /// <summary>
    /// Takes a live rule back to before a time, as its next step, unless that step is already stored.
    /// </summary>
    [Alias("rewind")]
    Task RewindAsync(string recording, long step, Rule rule, double time);

    [Alias("close")]
    Task<Recording> CloseAsync(string recording);

    [Alias("set-rule")]
    Task<Recording> SetRuleAsync(string recording, Rule rule, string caller);

    [Alias("remove-rule")]
    Task<Recording> RemoveRuleAsync(string recording, string ruleId, string caller);

    /// <summary>Has an open recording catch up with the study's plan.</summary>
    [Alias("follow-plan")]
    Task<Recording> FollowPlanAsync(string recording);

    /// <summary>The same for a closed one too, which otherwise keeps the plan that it was closed under.</summary>
    [Alias("apply-plan")]
    Task<Recording> ApplyPlanAsync(string recording, string caller);

    /// <summary>
    /// Sets a value of the recording. Where the draft has a value before, that must be the present one.
    /// </summary>
    /// <returns>The stored correction, or null if the recording already had the value.</returns>
    [Alias("correct")]
    Task<Correction?> CorrectAsync(string recording, Correction draft, string requestId);

    /// <summary>Starts on a recording's due analyses, and returns without waiting for them.</summary>
    [Alias("resume-analyses")]
    Task ResumeAnalysesAsync(string recording, string site, bool live);

    /// <summary>Drops what the grain holds of a subject who has been erased from the store.</summary>
    [Alias("forget")]
    Task ForgetAsync();
}
