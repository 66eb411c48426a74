using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Fir.Stairs;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Fir;

public sealed class StairsGrpcService(Limits limits) : StairsService.StairsServiceBase
{
    private readonly StairsGuidance guidance = new(limits);

    public override Task<GuideStairsResponse> GuideStairs(GuideStairsRequest request, ServerCallContext context) =>
        StairsOptionSet.Instance.ApplyAsync(
            request.Options, options => guidance.Guide(request.Signals, options).WarnOfClockSteps(request.Signals));

    public override async Task<StepStairsResponse> StepStairs(StepStairsRequest request, ServerCallContext context) =>
        new()
        {
            Output = await StairsOptionSet.Instance.ApplyAsync(
                request.Options, options => guidance.Step(request.Input ?? new(), options)),
        };

    public override Task<LiveOutcomes> BatchStepStairs(BatchStepStairsRequest request, ServerCallContext context) =>
        request.Steps.StepEachAsync(async step => (await StepStairs(step, context)).Output, context);
}
