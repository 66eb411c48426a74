using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Tilt;

public sealed class TiltGrpcService(Limits limits) : TiltService.TiltServiceBase
{
    public override Task<DetectBeatsResponse> DetectBeats(DetectBeatsRequest request, ServerCallContext context) =>
        Task.FromResult(new BeatsAnalysis(limits).Detect(request, context.CancellationToken));

    public override Task<FollowBeatsResponse> FollowBeats(FollowBeatsRequest request, ServerCallContext context) =>
        Task.FromResult(new BeatsAnalysis(limits).Follow(request, context.CancellationToken));

    public override Task<IdentifyTiltResponse> IdentifyTilt(IdentifyTiltRequest request, ServerCallContext context) =>
        Task.FromResult(new TiltAnalysis(limits).Identify(request, context.CancellationToken));

    public override Task<SimulateTiltResponse> SimulateTilt(SimulateTiltRequest request, ServerCallContext context) =>
        Task.FromResult(new TiltSimulation(limits).Simulate(request, context.CancellationToken));

    public override Task<SummarizeTiltResponse> SummarizeTilt(
        SummarizeTiltRequest request, ServerCallContext context) =>
        Task.FromResult(TiltSummary.Summarize(request));
}
