using CardioMesh.V1;

namespace CardioMesh.Core.Analyses;

/// <summary>A sample time that makes an analysis due.</summary>
/// <param name="Time">Seconds from the recording's start.</param>
/// <param name="Analysis">The options for this occasion, such as only the onsets so far.</param>
/// <param name="Grace">The seconds by which the samples may fall short of it, once the recording is closed.</param>
public readonly record struct Milestone(double Time, Analysis Analysis, double Grace = 0);
