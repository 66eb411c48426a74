using CardioMesh.Core;
using CardioMesh.Core.Analyses;
using CardioMesh.Core.Gait;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Cohorts;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.Prediction.Predicting;
using CardioMesh.Prediction.Training;
using CardioMesh.Prediction.Validation;
using CardioMesh.V1;
using Google.Protobuf;

namespace CardioMesh.Prediction;

/// <summary>
/// Predicts VO2 with a trained model. Options come checked. Each method throws
/// <see cref="RefusalException"/> where the model is damaged, or the data lack what it reads.
/// </summary>
/// <param name="stored">The stored model that the options name, where they name one.</param>
public sealed class PredictionAnalysis(Limits limits, TrainedModel? stored = null)
{
    public const string Name = "prediction";

    /// <summary>Raise it whenever the same request could give another answer.</summary>
    public const int Version = 1;

    private const string BuiltInScope =
        "The built-in models were trained on 16 healthy young men, walking and in daily activities. "
        + "Their intervals do not hold for other people, or for running or cycling.";

    /// <summary>The measured channels that a whole recording's prediction is compared with.</summary>
    public static IReadOnlyList<string> ScoredAgainst { get; } = ["vo2", "vo2_kg"];

    public static ChannelNeeds Needs(PredictionOptions options)
    {
        var isBuiltIn = options.ModelFile.IsEmpty && !ModelName.IsStored(options.Model);
        var (required, optional) = options switch
        {
            { ModelFile.IsEmpty: false } => (TrainedModel.Open(options.ModelFile).Features.Channels, []),
            { Model: "" } => (ChannelsOf(BuiltInModels.HrAcc), ChannelsOf(BuiltInModels.Shirt)),
            _ when isBuiltIn => (ChannelsOf(options.Model), []),

            // A grain does not fetch models, so it sends whatever a stored one might read.
            _ => (options.Channels.Count > 0 ? [.. options.Channels] : ["hr"], FeatureNames.Wearable),
        };
        return new([.. required.Select(Selector)], [.. optional.Except(required).Select(Selector), .. ScoredAgainst])
        {
            Traits = (isBuiltIn ? SubjectTraits.Mass : SubjectTraits.All) & ~(options.HasMass ? SubjectTraits.Mass : 0),
        };

        string Selector(string channel) => FeatureSet.SelectorOf(channel, options.Channels);

        static string[] ChannelsOf(string builtIn) => BuiltInModels.Find(builtIn)?.Features.Channels ?? [];
    }

    public PredictVo2Response Predict(SignalSet? signals, PredictionOptions options, CancellationToken cancellation)
    {
        var state = CarryOver.Fresh();
        var predictor = new Predictor(Named(options), options, state, limits);
        signals = WithGait(signals, options, predictor.Warnings);
        var predicted = predictor.Step(signals, last: true, cancellation)!;
        if (predicted.PerKg.Length == 0)
        {
            throw RefusalException.BadData(
                "NO_OVERLAP", "The model's channels never have samples at the same time. Check their clocks.");
        }

        cancellation.ThrowIfCancellationRequested();
        (options.Model, options.ModelFile) = (options.Model + state.ChosenModel, ByteString.Empty);
        options.Mass = predicted.Person.Mass;
        var (mean, seconds) = (predicted.PerKg.Average(), predicted.PerKg.Length / predicted.Rate);
        var response = new PredictVo2Response
        {
            Channels = { predicted.Channels() },
            MeanVo2 = mean * options.Mass,
            MeanVo2Kg = mean,
            Energy = mean * options.Mass * (seconds / 60) / Acsm.OxygenPerKcal,
            Duration = seconds,
            OutOfRangeShare = predicted.OutOfRange.Average(),
            ModelKind = predicted.Model.Card.Kind,
            ModelChecksum = predicted.Model.Checksum,
            Options = options,
            Provenance = ProvenanceOf(predictor.Inputs),
        };
        NoteScope(options.Model, predictor.Warnings);
        cancellation.ThrowIfCancellationRequested();
        response.Score = Score(predicted, signals!, options, predictor.Warnings, cancellation);
        predictor.Warnings.AddTo(response);
        return response;
    }

    public LiveOutput Step(LiveInput input, PredictionOptions options, CancellationToken cancellation)
    {
        var (model, state) = (Named(options), CarryOver.Parse(input.State));
        CheckCausal(model);
        var predictor = new Predictor(model, options, state, limits) { IsLive = true, Announced = input.Channels };
        var predicted = predictor.Step(input.Signals, input.Last, cancellation);
        NoteScope(options.Model + state.ChosenModel, predictor.Warnings);
        var output = new LiveOutput
        {
            Channels = { predicted is { PerKg.Length: > 0 } ? predicted.Channels() : [] },
            State = state.ToByteString(),
            Provenance = ProvenanceOf(predictor.Inputs),
        };
        predictor.Warnings.AddTo(output);
        return output;
    }

    public Vo2ModelFile Calibrate(
        CalibrateVo2Request request, PredictionOptions options, CancellationToken cancellation)
    {
        var predictor = new Predictor(Named(NotStored(options)), options, CarryOver.Fresh(), limits);
        var signals = WithGait(request.Signals, options, []);
        var predicted = predictor.Step(signals, last: true, cancellation)!;
        var observed = Observe(predicted, signals!, options);
        var seconds = request.HasDuration ? request.Duration : double.PositiveInfinity;
        return Calibration.Adapt(predicted.Model, observed, seconds, cancellation).ToMessage();
    }

    public Vo2ModelFile Open(PredictionOptions options) =>
        Named(NotStored(options))?.ToMessage() ?? throw ModelFile.Foreign();

    public static void CheckCausal(TrainedModel? model)
    {
        if (model is { Card.Filter.ZeroPhase: true })
        {
            throw RefusalException.BadOption(
                "model",
                "This model's filter looks into the future, so it cannot predict live. "
                + (model.Card.Kind is ModelKind.Forest ? "Train it with `causal`." : "Train it without `two_sided`."));
        }
    }

    /// <summary>A stored model's file comes from the study's API alone, which knows who may read it.</summary>
    private static PredictionOptions NotStored(PredictionOptions options) =>
        ModelName.IsStored(options.Model)
            ? throw RefusalException.BadOption(
                "model", "Fetch a stored model with `vo2 card --server URL --out FILE`, and give it as `model_file`.")
            : options;

    private static Provenance ProvenanceOf(List<Series> inputs) =>
        new() { Algorithm = Name, AlgorithmVersion = Version, InputHash = InputHash.Of(inputs) };

    private static void NoteScope(string model, Notices warnings)
    {
        if (BuiltInModels.FullName(model) is not null)
        {
            warnings.Note("BUILT_IN_MODEL", BuiltInScope);
        }
    }

    private TrainedModel? Named(PredictionOptions options) =>
        !options.ModelFile.IsEmpty ? TrainedModel.Open(options.ModelFile)
        : ModelName.IsStored(options.Model) ? stored ?? throw StoredModelCache.NoStore(options.Model)
        : BuiltInModels.Find(options.Model);

    /// <summary>Of the built-in models only the shirt's reads cadence, and that one needs ventilation too.</summary>
    private SignalSet? WithGait(SignalSet? signals, PredictionOptions options, Notices warnings) => RawAxes.Complete(
        signals,
        Named(options)?.Features.Channels ?? (signals.HasOne("ve") ? ["acc", "cadence"] : ["acc"]),
        limits,
        warnings);

    private Observed Observe(Predicted predicted, SignalSet signals, PredictionOptions options) =>
        new(signals, predicted.Person, predicted.Model.Card.Kind, predicted.Model.Features, options.Channels, limits);

    private Vo2Score? Score(
        Predicted predicted,
        SignalSet signals,
        PredictionOptions options,
        Notices warnings,
        CancellationToken cancellation)
    {
        if (!signals.Channels.Any(signal => ScoredAgainst.Contains(signal.Name) && signal.Values.Count > 0))
        {
            return null;
        }

        try
        {
            var (model, observed) = (predicted.Model, Observe(predicted, signals, options));
            var values = model.Predict(observed.Features, CarryOver.Fresh(), cancellation);
            return Forecast.Score(
                Forecast.Of(observed.AtScored(values), observed.AtScored(observed.Measured), model.Body.Errors));
        }
        catch (RefusalException refusal)
        {
            warnings.Note("NOT_SCORED", $"The prediction is not scored against measured VO2. {refusal.Message}");
            return null;
        }
    }
}
