using CardioMesh.Core.Analyses;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;

namespace CardioMesh.Analyses.Spectral;

/// <summary>
/// Adds one person's days to a daily analysis, keeping nothing of each but the analysis's state. Where they have no
/// VO2, it is predicted.
/// </summary>
internal sealed class DaysOfWear(AnalysisCall call)
{
    /// <summary>Of the built-in models, its MNG follows that of measured VO2 best.</summary>
    private const string Model = "hr-acc";

    private readonly Notices ofPrediction = [];

    public AnalyzeDailyResponse Response { get; private set; } = new();

    public static Notice WithoutHeartRate => new()
    {
        Code = "NO_HEART_RATE",
        Level = NoticeLevel.Check,
        Text = "VO2 cannot be predicted without heart rate, so days that have neither give only their activity.",
    };

    public async Task AddAsync(SignalSet signals, DailyOptions options)
    {
        // Later days take the first one's output, so that predicted and measured VO2 never mix.
        var output = Response.Options?.Output
            ?? (options.Output is "" ? DailyChannels.OutputIn(signals) : options.Output);
        var request = new AnalyzeDailyRequest { Signals = signals, Options = options, State = Response.State };
        var predicts = IsPredicted(output) && !signals.Channels.Any(signal => signal.Name == output);
        if (predicts && signals.Channels.Any(signal => signal.Name == "hr"))
        {
            ofPrediction.AddRange(await AddPredictionAsync(signals, DailyOptionSet.Instance.Complete(options), call));
        }
        else if (predicts)
        {
            // As a part of a longer recording, in which the missing output is only a gap.
            request.Options = new(options) { Output = output ?? "vo2_predicted" };
            request.PartStart = -SignalValidation.MaxSeconds;
            ofPrediction.Add(WithoutHeartRate);
        }

        Response = await new DailyService.DailyServiceClient(call.Invoker).AnalyzeDailyAsync(request, call.Options);
        ofPrediction.AddTo(Response);
    }

    /// <param name="output">Null where none is named and the data have none.</param>
    public static bool IsPredicted(string? output) => output is null or "vo2_predicted" or "vo2_kg_predicted";

    /// <returns>The prediction's warnings.</returns>
    public static async Task<Notices> AddPredictionAsync(SignalSet signals, DailyOptions options, AnalysisCall call)
    {
        var acceleration = DailyChannels.Acceleration(signals, options, call.Limits, []);
        var features = new SignalSet
        {
            Channels = { signals.Channels.Where(signal => signal.Name != "acc").Append(acceleration.ToSignal()) },
            Subject = signals.Subject?.Clone() ?? new(),
        };
        if (options.HasMass)
        {
            features.Subject.Mass = options.Mass;
        }

        var predicted = await new PredictionService.PredictionServiceClient(call.Invoker)
            .PredictVo2Async(new() { Signals = features, Options = new() { Model = Model } }, call.Options);
        signals.Channels.Add(predicted.Channels.Where(signal => DailyChannels.Outputs.Contains(signal.Name)));
        var notices = new Notices();
        notices.Note("VO2_PREDICTED", $"VO2 was predicted by the built-in model '{Model}'.");
        foreach (var notice in Notices.Of(predicted))
        {
            notices.Add(notice.Code is Notices.Unclassified ? new(notice) { Code = "PREDICTION_CHECK" } : notice);
        }

        return notices;
    }
}
