using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Spectral;

public sealed class SpectralGrpcService(Limits limits) : SpectralService.SpectralServiceBase
{
    public override Task<ComputeMngResponse> ComputeMng(ComputeMngRequest request, ServerCallContext context) =>
        Task.FromResult(new MngAnalysis(limits).Compute(request, context.CancellationToken));

    public override Task<AssessLinearityResponse> AssessLinearity(
        AssessLinearityRequest request, ServerCallContext context) =>
        Task.FromResult(new LinearityAnalysis(limits).Assess(request, context.CancellationToken));
}
