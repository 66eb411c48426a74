using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Spectral;

public sealed class SpectralGrpcService(Limits limits) : SpectralService.SpectralServiceBase
{
    public override Task<ComputeMngResponse> ComputeMng(ComputeMngRequest request, ServerCallContext context) =>
        MngOptionSet.Instance.ApplyAsync(
            request.Options,
            options => new MngAnalysis(limits).Compute(request.Signals, options, context.CancellationToken)
                .WarnOfClockSteps(request.Signals));

    public override Task<AssessLinearityResponse> AssessLinearity(
        AssessLinearityRequest request, ServerCallContext context) =>
        Task.FromResult(new LinearityAnalysis(limits).Assess(request, context.CancellationToken));
}
