using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Analyses.Prediction;

/// <param name="models">Null where there is no server, and so no store.</param>
public sealed class PredictionGrpcService(Limits limits, StoredModelCache? models)
    : PredictionService.PredictionServiceBase
{
    public override async Task<PredictVo2Response> PredictVo2(PredictVo2Request request, ServerCallContext context)
    {
        var options = Complete(request.Options);
        return (await AnalysisAsync(options)).Predict(request.Signals, options, context.CancellationToken)
            .WarnOfClockSteps(request.Signals);
    }

    public override async Task<LiveOutput> StepVo2(StepVo2Request request, ServerCallContext context)
    {
        var options = Complete(request.Options);
        return (await AnalysisAsync(options)).Step(request.Input ?? new(), options, context.CancellationToken);
    }

    public override Task<LiveOutcomes> BatchStepVo2(BatchStepVo2Request request, ServerCallContext context) =>
        request.Steps.StepEachAsync(step => StepVo2(step, context), context);

    public override Task<Vo2ModelFile> CalibrateVo2(CalibrateVo2Request request, ServerCallContext context) =>
        Task.FromResult(
            new PredictionAnalysis(limits).Calibrate(request, Complete(request.Options), context.CancellationToken));

    public override Task<Vo2ModelFile> OpenVo2Model(OpenVo2ModelRequest request, ServerCallContext context) =>
        Task.FromResult(new PredictionAnalysis(limits).Open(Complete(request.Options)));

    public override Task<Vo2Validation> ValidateVo2(ValidateVo2Request request, ServerCallContext context) =>
        Task.FromResult(new ModelTraining(limits).Validate(request, context.CancellationToken));

    public override async Task TrainVo2(
        TrainVo2Request request, IServerStreamWriter<TrainVo2Response> responseStream, ServerCallContext context)
    {
        await foreach (var update in TrainingQueue.Run(request, limits, context.CancellationToken))
        {
            await responseStream.WriteAsync(update, context.CancellationToken);
        }
    }

    private static PredictionOptions Complete(PredictionOptions? given) => PredictionOptionSet.Instance.Complete(given);

    private async Task<PredictionAnalysis> AnalysisAsync(PredictionOptions options) =>
        new(limits, models is null ? null : await models.FindAsync(options.Model));
}
