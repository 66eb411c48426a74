using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Kinetics.Ramps;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Ramps;

public sealed class RampGrpcService(Limits limits) : RampService.RampServiceBase
{
    public override Task<AnalyzeRampResponse> AnalyzeRamp(AnalyzeRampRequest request, ServerCallContext context) =>
        RampOptionSet.Instance.ApplyAsync(
            request.Options,
            options => new RampAnalysis(limits).Analyze(request.Signals, options).WarnOfClockSteps(request.Signals));
}
