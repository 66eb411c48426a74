using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>How far a live rule has come. It is committed with the samples that its latest step derived.</summary>
/// <param name="Step">The number of steps committed, which tells a repeated step from the next.</param>
/// <param name="SoFar">Its result if it ended now: the rule it started with, the inputs read, and the summary.</param>
/// <param name="State">The analysis's carry-over state.</param>
public sealed record LiveProgress(long Step, bool Finished, Result SoFar, ByteString State)
{
    private const string SourcePrefix = "live:";

    /// <summary>No sender can use this source, because an id has no colon.</summary>
    public static string SourceOf(Rule rule) => SourcePrefix + rule.Id;

    public static bool IsDerived(string source) => source.StartsWith(SourcePrefix, StringComparison.Ordinal);
}
