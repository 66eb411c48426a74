using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Tilt;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Tilt;

public sealed class TiltGrpcService(Limits limits) : TiltService.TiltServiceBase
{
    public override Task<DetectBeatsResponse> DetectBeats(DetectBeatsRequest request, ServerCallContext context) =>
        BeatsOptionSet.Instance.ApplyAsync(
            request.Options,
            options => new BeatsAnalysis(limits).Detect(request.Signals, options, context.CancellationToken)
                .WarnOfClockSteps(request.Signals));

    public override Task<FollowBeatsResponse> FollowBeats(FollowBeatsRequest request, ServerCallContext context) =>
        Task.FromResult(new BeatsAnalysis(limits).Follow(
            request.Input ?? new(), BeatsOptionSet.Instance.Complete(request.Options), context.CancellationToken));

    public override Task<LiveOutcomes> BatchFollowBeats(BatchFollowBeatsRequest request, ServerCallContext context) =>
        request.Steps.StepEachAsync(async step => (await FollowBeats(step, context)).Output, context);

    public override Task<IdentifyTiltResponse> IdentifyTilt(IdentifyTiltRequest request, ServerCallContext context) =>
        TiltOptionSet.Instance.ApplyAsync(
            request.Options,
            options => new TiltAnalysis(limits).Identify(request.Signals, options, context.CancellationToken)
                .WarnOfClockSteps(request.Signals));

    public override Task<SimulateTiltResponse> SimulateTilt(SimulateTiltRequest request, ServerCallContext context) =>
        Task.FromResult(new TiltSimulation(limits).Simulate(request, context.CancellationToken));

    public override Task<SummarizeTiltResponse> SummarizeTilt(
        SummarizeTiltRequest request, ServerCallContext context) =>
        Task.FromResult(TiltSummary.Summarize(request));
}
