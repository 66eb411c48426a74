using CardioMesh.Core;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Spectral.Daily;

public sealed class DailyGrpcService(Limits limits) : DailyService.DailyServiceBase
{
    public override Task<AnalyzeDailyResponse> AnalyzeDaily(AnalyzeDailyRequest request, ServerCallContext context) =>
        Task.FromResult(new DailyAnalysis(limits).Analyze(request, context.CancellationToken));
}
