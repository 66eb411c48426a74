using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Prediction;

/// <summary>Prediction as a rule of a study's plan: live, or when the recording is closed.</summary>
public sealed class PredictionPlanning : ILiveAnalysis
{
    private static readonly string[] Measured = ["vo2", "vo2_kg"];

    public Analysis.OptionsOneofCase Kind => Analysis.OptionsOneofCase.Prediction;

    public double IntervalSeconds(Analysis analysis) => 5;

    public void Check(Analysis analysis, Trigger trigger)
    {
        var options = PredictionDefaults.Complete(analysis.Prediction);
        if (trigger is not (Trigger.Unspecified or Trigger.RecordingClosed or Trigger.Live))
        {
            throw RefusalException.BadOption(
                "trigger", "VO2 is predicted live, or when the recording is closed. Choose one.");
        }

        var model = options.ModelFile.IsEmpty ? null : TrainedModel.Open(options.ModelFile);
        PredictionAnalysis.CheckCausal(trigger == Trigger.Live ? model : null);
    }

    public ChannelNeeds Channels(Analysis analysis)
    {
        var options = analysis.Prediction;
        var (required, optional) = options switch
        {
            { ModelFile.IsEmpty: false } => (TrainedModel.Open(options.ModelFile).Features.Channels, []),
            { Model: "" } => (ChannelsOf(BuiltInModels.HrAcc), ChannelsOf(BuiltInModels.Shirt)),
            _ when !ModelName.IsStored(options.Model) => (ChannelsOf(options.Model), []),

            // A grain does not fetch models, so it sends whatever a stored one might read.
            _ => (options.Channels.Count > 0 ? [.. options.Channels] : ["hr"], FeatureNames.Wearable),
        };
        return new([.. required.Select(Selector)], [.. optional.Except(required).Select(Selector), .. Measured]);

        string Selector(string channel) => FeatureSet.SelectorOf(channel, options.Channels);
    }

    public async Task<Result> CallAsync(CallInvoker invoker, Analysis analysis, SignalSet signals, CallOptions options)
    {
        var request = new PredictVo2Request { Signals = signals, Options = analysis.Prediction };
        var client = new PredictionService.PredictionServiceClient(invoker);
        return new Result { Prediction = await client.PredictVo2Async(request, options) };
    }

    public async Task<LiveOutput> StepAsync(
        CallInvoker invoker, Analysis analysis, LiveInput input, CallOptions options) =>
        await new PredictionService.PredictionServiceClient(invoker)
            .StepVo2Async(new() { Input = input, Options = analysis.Prediction }, options);

    private static string[] ChannelsOf(string builtIn) => BuiltInModels.Find(builtIn)?.Features.Channels ?? [];
}
