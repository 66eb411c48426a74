using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Fir;

public sealed class FirGrpcService(Limits limits) : FirService.FirServiceBase
{
    private readonly FirAnalysis analysis = new(limits);

    public override Task<IdentifyFirResponse> IdentifyFir(IdentifyFirRequest request, ServerCallContext context) =>
        Task.FromResult(analysis.Identify(request, context.CancellationToken));

    public override Task<TuneFirBySimulationResponse> TuneFirBySimulation(
        TuneFirBySimulationRequest request, ServerCallContext context) =>
        Task.FromResult(FirAnalysis.TuneBySimulation(request, context.CancellationToken));

    public override Task<TuneFirOnCohortResponse> TuneFirOnCohort(
        TuneFirOnCohortRequest request, ServerCallContext context) =>
        Task.FromResult(analysis.TuneOnCohort(request, context.CancellationToken));

    public override Task<CompareFirTuningsResponse> CompareFirTunings(
        CompareFirTuningsRequest request, ServerCallContext context) =>
        Task.FromResult(analysis.CompareTunings(request, context.CancellationToken));
}
