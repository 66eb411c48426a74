using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Prediction;
using CardioMesh.Prediction.Models;
using CardioMesh.Reports;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Prediction;

public sealed class PredictionDefinition() : AnalysisDefinition<PredictionOptions, PredictVo2Response>(new(
    PredictionAnalysis.Name,
    "VO2 prediction",
    "Predict VO2 from a recording of wearables.",
    "vo2 predict walk.csv --mass 75 --out vo2.csv",
    Command: "vo2 predict")), ILiveAnalysis
{
    public override OptionSet<PredictionOptions> Options => PredictionOptionSet.Instance;

    public override AnalysisService Service => new(
        "prediction",
        typeof(PredictionGrpcService),
        PredictionAnalysis.Version,
        nameof(PredictionGrpcService.PredictVo2),
        nameof(PredictionGrpcService.ValidateVo2));

    public override IDemoScenario Simulator => new ShirtWalkScenario();

    public override IReadOnlyList<Trigger> Triggers => [Trigger.RecordingClosed, Trigger.Live];

    public override IEnumerable<Outcome> Outcomes =>
    [
        new("prediction.meanVo2Kg", "Mean predicted VO₂ (mL/kg/min)", IsMain: true),
        new("prediction.energy", "Energy spent (kcal)"),
        new("prediction.score.rmse", "RMSE of prediction (mL/kg/min)"),
    ];

    public double IntervalSeconds => 5;

    public ChannelNeeds LiveChannels(Analysis analysis)
    {
        var needs = Channels(analysis);
        return needs with { Optional = [.. needs.Optional.Except(PredictionAnalysis.ScoredAgainst)] };
    }

    public async Task<LiveOutcomes> StepAsync(IEnumerable<(Analysis Options, LiveInput Input)> steps, AnalysisCall call)
    {
        var each = steps.Select(step => new StepVo2Request { Input = step.Input, Options = step.Options.Prediction });
        return await new PredictionService.PredictionServiceClient(call.Invoker)
            .BatchStepVo2Async(new() { Steps = { each } }, call.Options);
    }

    protected override async Task<PredictVo2Response> CallAsync(
        SignalSet signals, PredictionOptions given, AnalysisCall call) =>
        await new PredictionService.PredictionServiceClient(call.Invoker)
            .PredictVo2Async(new() { Signals = signals, Options = given }, call.Options);

    protected override Report Describe(PredictVo2Response response, SignalSet? signals) =>
        Vo2PredictionReport.Of(response, signals);

    protected override IEnumerable<ReportTable> Summarize(PredictVo2Response response) => Vo2Tables.Of(response);

    protected override IEnumerable<ResultRow> Rows(PredictVo2Response response) => [PredictionView.Row(response)];

    protected override string Headline(PredictVo2Response response) => $"mean VO₂ {response.MeanVo2Kg:0.0} mL/kg/min";

    /// <summary>A built-in model gets its version, so that no later release changes the rule's results.</summary>
    protected override PredictionOptions ForRule(PredictionOptions given) => Options.Complete(given);

    protected override void CheckRule(PredictionOptions options, Trigger trigger, Limits limits)
    {
        var model = options.ModelFile.IsEmpty ? null : TrainedModel.Open(options.ModelFile);
        PredictionAnalysis.CheckCausal(trigger == Trigger.Live ? model : null);
    }

    protected override ChannelNeeds Channels(PredictionOptions options) => PredictionAnalysis.Needs(options);
}
