using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Storage;

/// <summary>How far a live rule has come. It is committed with the samples that its latest step derived.</summary>
/// <param name="Step">The number of steps committed, which tells a repeated step from the next.</param>
/// <param name="SoFar">
/// Its result if it ended now: its rule, the batches seen and how they were read, a summary.
/// </param>
/// <param name="State">The analysis's carry-over state.</param>
public sealed record LiveProgress(long Step, bool Finished, Result SoFar, ByteString State, LivePosition Position)
{
    private const string SourcePrefix = "live:";

    /// <summary>Whether it has read nothing. A replay from the start keeps counting the steps.</summary>
    public bool IsAtStart => !Finished && SoFar.Inputs.Count == 0;

    public static LiveProgress Start(Rule rule, long step = 0) =>
        new(step, false, new() { Rule = rule, Live = new() { Source = SourceOf(rule) } }, ByteString.Empty, new());

    /// <summary>No sender can use this source, because an id has no colon.</summary>
    public static string SourceOf(string rule) => SourcePrefix + rule;

    public static string SourceOf(Rule rule) => SourceOf(rule.Id);

    public static bool IsDerived(string source) => source.StartsWith(SourcePrefix, StringComparison.Ordinal);
}
