using CardioMesh.Core;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Prediction;

public sealed class PredictionGrpcService(Limits limits, StoredModelCache models)
    : PredictionService.PredictionServiceBase
{
    public override async Task<PredictVo2Response> PredictVo2(PredictVo2Request request, ServerCallContext context) =>
        (await AnalysisAsync(request.Options)).Predict(request, context.CancellationToken);

    public override async Task<LiveOutput> StepVo2(StepVo2Request request, ServerCallContext context) =>
        (await AnalysisAsync(request.Options)).Step(request, context.CancellationToken);

    public override Task<Vo2ModelFile> CalibrateVo2(CalibrateVo2Request request, ServerCallContext context) =>
        Task.FromResult(new PredictionAnalysis(limits).Calibrate(request, context.CancellationToken));

    public override Task<Vo2ModelFile> OpenVo2Model(OpenVo2ModelRequest request, ServerCallContext context) =>
        Task.FromResult(new PredictionAnalysis(limits).Open(request));

    public override Task<Vo2Validation> ValidateVo2(ValidateVo2Request request, ServerCallContext context) =>
        Task.FromResult(new TrainingAnalysis(limits).Validate(request, context.CancellationToken));

    public override async Task TrainVo2(
        TrainVo2Request request, IServerStreamWriter<TrainVo2Response> responseStream, ServerCallContext context)
    {
        await foreach (var update in TrainingQueue.Run(request, limits, context.CancellationToken))
        {
            await responseStream.WriteAsync(update, context.CancellationToken);
        }
    }

    private async Task<PredictionAnalysis> AnalysisAsync(PredictionOptions? options) =>
        new(limits, await models.FindAsync(options));
}
