using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Fir.Stairs;

public sealed class StairsGrpcService(Limits limits) : StairsService.StairsServiceBase
{
    private readonly StairsGuidance guidance = new(limits);

    public override Task<GuideStairsResponse> GuideStairs(GuideStairsRequest request, ServerCallContext context) =>
        Task.FromResult(guidance.Guide(request));

    public override Task<StepStairsResponse> StepStairs(StepStairsRequest request, ServerCallContext context) =>
        Task.FromResult(new StepStairsResponse { Output = guidance.Step(request) });
}
