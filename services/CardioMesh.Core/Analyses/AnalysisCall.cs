using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Core.Analyses;

/// <summary>How to reach the analysis services, in this process or elsewhere.</summary>
/// <param name="Limits">For whatever the caller prepares itself. The services have their own.</param>
public sealed record AnalysisCall(CallInvoker Invoker, Limits Limits, CallOptions Options)
{
    /// <summary>A recording's own options, for a rule that only chooses its analysis when it runs.</summary>
    public Analysis? OwnOptions { get; init; }
}
