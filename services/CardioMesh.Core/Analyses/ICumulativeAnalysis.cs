using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>
/// An analysis whose answer is joined from small summaries of a recording's parts, such as its days. A rule then reads
/// one part at a time, and only those that have changed. Its report must need no samples.
/// </summary>
public interface ICumulativeAnalysis : IPlannedAnalysis
{
    /// <summary>What a rule calls in place of <see cref="IPlannedAnalysis.CallAsync"/>.</summary>
    /// <returns>A result with nothing but its outcome set.</returns>
    Task<Result> CallByPartsAsync(Analysis analysis, IRecordingParts parts, AnalysisCall call);
}
