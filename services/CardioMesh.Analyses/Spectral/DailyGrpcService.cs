using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Spectral;

public sealed class DailyGrpcService(Limits limits) : DailyService.DailyServiceBase
{
    public override Task<AnalyzeDailyResponse> AnalyzeDaily(AnalyzeDailyRequest request, ServerCallContext context) =>
        DailyOptionSet.Instance.ApplyAsync(request.Options, options =>
            new DailyAnalysis(limits).Analyze(request, options, context.CancellationToken)
                .WarnOfClockSteps(request.Signals));
}
