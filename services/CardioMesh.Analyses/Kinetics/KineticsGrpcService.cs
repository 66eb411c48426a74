using CardioMesh.Core;
using CardioMesh.Kinetics;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Kinetics;

public sealed class KineticsGrpcService(Limits limits) : KineticsService.KineticsServiceBase
{
    public override Task<FitKineticsResponse> FitKinetics(FitKineticsRequest request, ServerCallContext context) =>
        KineticsOptionSet.Instance.ApplyAsync(
            request.Options,
            options => new KineticsAnalysis(limits).Fit(RecordingsOf(request), options, context.CancellationToken));

    public override Task<PlanRepeatsResponse> PlanRepeats(PlanRepeatsRequest request, ServerCallContext context) =>
        RepeatsOptionSet.Instance.ApplyAsync(request, plan => RepeatPlanner.Plan(plan, limits));

    private static List<KineticsRecording> RecordingsOf(FitKineticsRequest request) =>
        request is { Signals: null, Recordings.Count: > 0 }
            ? [.. request.Recordings]
            : [new() { Signals = request.Signals }, .. request.Recordings];
}
