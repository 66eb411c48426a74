using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Spectral;

public sealed class SpectralGrpcService(Limits limits) : SpectralService.SpectralServiceBase
{
    public override Task<ComputeMngResponse> ComputeMng(ComputeMngRequest request, ServerCallContext context) =>
        MngOptionSet.Instance.ApplyAsync(request.Options, options =>
        {
            var analysis = new MngAnalysis(limits);
            List<MngRecording> visits = request is { Signals: null, Recordings.Count: > 0 }
                ? [.. request.Recordings]
                : [new() { Signals = request.Signals }, .. request.Recordings];
            var response = visits is [var only]
                ? analysis.Compute(only.Signals, options, context.CancellationToken)
                : analysis.Pool(visits, options, context.CancellationToken);
            return visits.Aggregate(response, (warned, visit) => warned.WarnOfClockSteps(visit.Signals));
        });

    public override Task<AssessLinearityResponse> AssessLinearity(
        AssessLinearityRequest request, ServerCallContext context) =>
        Task.FromResult(new LinearityAnalysis(limits).Assess(request, context.CancellationToken));
}
