namespace CardioMesh.Core.Analyses;

/// <summary>The channels that an analysis reads.</summary>
/// <param name="Required">Those without which there is no answer.</param>
/// <param name="Optional">Those that it uses where the recording has them.</param>
public sealed record ChannelNeeds(IReadOnlyList<string> Required, IReadOnlyList<string> Optional);
