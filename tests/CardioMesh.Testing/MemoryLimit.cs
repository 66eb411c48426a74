using System.Text.RegularExpressions;
using CardioMesh.Analyses;
using CardioMesh.Core;
using Grpc.Core;
using Xunit;

namespace CardioMesh.Testing;

/// <summary>Calls under another <see cref="Limits.MaxAnalysisBytes"/>, and what its refusal must say.</summary>
public static partial class MemoryLimit
{
    public const long Mebibyte = 1 << 20;

    public static LocalInvoker Of(long bytes) => new(new Limits { MaxAnalysisBytes = bytes });

    /// <summary>The bytes that a refusal says are needed, or null if it is of something else.</summary>
    public static long? EstimateIn(RefusalException refusal) =>
        Needed().Match(refusal.Message) is { Success: true } match
            ? long.Parse(match.Groups[1].Value.Replace(",", ""), provider: null)
            : null;

    /// <param name="remedy">A part of the advice, such as an option's name.</param>
    /// <returns>The estimate.</returns>
    public static long AssertRefuses(long limit, string remedy, Action<CallInvoker> call)
    {
        var refusal = Assert.Throws<RefusalException>(() => call(Of(limit)));

        Assert.Equal((StatusCode.ResourceExhausted, "LIMIT_EXCEEDED"), (refusal.Code, refusal.Reason));
        Assert.Contains($"over the limit of {limit:N0}", refusal.Message);
        Assert.Contains("CARDIOMESH_Limits__MaxAnalysisBytes", refusal.Message);
        Assert.Contains(remedy, refusal.Message);
        var estimate = Assert.NotNull(EstimateIn(refusal));
        Assert.True(estimate > limit);
        return estimate;
    }

    [GeneratedRegex("needs about ([0-9,]+) bytes")]
    private static partial Regex Needed();
}
