using CardioMesh.Core.Signals;
using CardioMesh.Formats;
using CardioMesh.Prediction;
using CardioMesh.Spectral.Daily;
using CardioMesh.V1;
using Grpc.Core;

namespace CardioMesh.Cli.Analyses.Spectral;

/// <summary>Adds one person's files to a daily analysis, keeping nothing of each but the analysis's state.</summary>
/// <param name="server">Null to compute here.</param>
internal sealed class DaysOfWear(DailyOptions given, CallInvoker? server, CancellationToken cancellation)
{
    /// <summary>Of the built-in models, its MNG follows that of measured VO2 best.</summary>
    private const string Model = "hr-acc";

    public AnalyzeDailyResponse Response { get; private set; } = new();

    /// <returns>Warnings beside the response's.</returns>
    public async Task<IEnumerable<string>> AddAsync(FileContents contents)
    {
        var (signals, options) = (contents.Signals, given.Clone());
        if (!options.HasDayStart && contents.StartClock is { } clock)
        {
            options.DayStart = -clock.TotalSeconds;
        }

        // Later days take the first one's output, so that predicted and measured VO2 never mix.
        var output = Response.Options?.Output
            ?? (options.Output is "" ? DailyChannels.OutputIn(signals) : options.Output);
        var isPredicted = output is null or "vo2_predicted" or "vo2_kg_predicted";
        var predicts = isPredicted && !signals.Channels.Any(signal => signal.Name == output);
        var warnings = predicts ? await AddPredictionAsync(signals, options) : [];
        var request = new AnalyzeDailyRequest { Signals = signals, Options = options, State = Response.State };
        Response = server is null
            ? new DailyAnalysis(Settings.Limits).Analyze(request, cancellation)
            : await new DailyService.DailyServiceClient(server)
                .AnalyzeDailyAsync(request, cancellationToken: cancellation);
        return warnings;
    }

    private async Task<IEnumerable<string>> AddPredictionAsync(SignalSet signals, DailyOptions options)
    {
        var acceleration = DailyChannels.Acceleration(signals, DailyDefaults.Complete(options), Settings.Limits, []);
        var features = new SignalSet
        {
            Channels = { signals.Channels.Where(signal => signal.Name != "acc").Append(acceleration.ToSignal()) },
            Subject = signals.Subject?.Clone() ?? new(),
        };
        if (options.HasMass)
        {
            features.Subject.Mass = options.Mass;
        }

        var request = new PredictVo2Request { Signals = features, Options = new() { Model = Model } };
        var predicted = server is null
            ? new PredictionAnalysis(Settings.Limits).Predict(request, cancellation)
            : await new PredictionService.PredictionServiceClient(server)
                .PredictVo2Async(request, cancellationToken: cancellation);
        signals.Channels.Add(predicted.Channels.Where(signal => DailyDefaults.Outputs.Contains(signal.Name)));
        return [$"VO2 was predicted by the built-in model '{Model}'.", .. predicted.Warnings];
    }
}
