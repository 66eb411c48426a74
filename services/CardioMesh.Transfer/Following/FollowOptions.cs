using CardioMesh.Formats;
using CardioMesh.Transfer.Import;

namespace CardioMesh.Transfer.Following;

/// <param name="Study">The study's id.</param>
public sealed record FollowOptions(string Folder, string Study, ReadOptions Reading, ImportChoices Choices)
{
    /// <summary>Default: subjects and visits are guessed.</summary>
    public PathPattern? Pattern { get; init; }

    /// <summary>Between two looks at the folder.</summary>
    public TimeSpan Interval { get; init; } = TimeSpan.FromSeconds(1);

    /// <summary>How long a file must stay as it is to count as finished.</summary>
    public TimeSpan CloseAfter { get; init; } = TimeSpan.FromMinutes(10);
}
