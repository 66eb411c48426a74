using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Fir;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Fir;

public sealed class FirGrpcService(Limits limits) : FirService.FirServiceBase
{
    private readonly FirAnalysis analysis = new(limits);

    public override Task<IdentifyFirResponse> IdentifyFir(IdentifyFirRequest request, ServerCallContext context) =>
        FirOptionSet.Instance.ApplyAsync(
            request.Options,
            options => analysis.Identify(request.Signals, options, context.CancellationToken)
                .WarnOfClockSteps(request.Signals)
                .WarnIfPredicted(options.Output));

    public override Task<TuneFirBySimulationResponse> TuneFirBySimulation(
        TuneFirBySimulationRequest request, ServerCallContext context) =>
        SimulationTuningOptionSet.Instance.ApplyAsync(
            request, grid => FirAnalysis.TuneBySimulation(grid, context.CancellationToken));

    public override Task<TuneFirOnCohortResponse> TuneFirOnCohort(
        TuneFirOnCohortRequest request, ServerCallContext context) =>
        FirOptionSet.Instance.ApplyAsync(request.Options, options => analysis.TuneOnCohort(
            CohortTuningOptionSet.Instance.Complete(request), options, context.CancellationToken));

    public override Task<CompareFirTuningsResponse> CompareFirTunings(
        CompareFirTuningsRequest request, ServerCallContext context) =>
        FirOptionSet.Instance.ApplyAsync(request.Options, options => analysis.CompareTunings(
            TuningComparisonOptionSet.Instance.Complete(request), options, context.CancellationToken));
}
