using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Kinetics;

public sealed class KineticsGrpcService(Limits limits) : KineticsService.KineticsServiceBase
{
    public override Task<FitKineticsResponse> FitKinetics(FitKineticsRequest request, ServerCallContext context) =>
        Task.FromResult(new KineticsAnalysis(limits).Fit(request, context.CancellationToken));

    public override Task<PlanRepeatsResponse> PlanRepeats(PlanRepeatsRequest request, ServerCallContext context) =>
        Task.FromResult(RepeatPlanner.Plan(request, limits));
}
