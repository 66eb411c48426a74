using CardioMesh.Core;
using CardioMesh.Core.Results;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Predicting;

/// <summary>
/// One step from samples to predictions. A whole recording is one step that is also the last, so live and batch
/// predictions come from the same code.
/// </summary>
/// <param name="named">The model that the options name, or null to choose a built-in one.</param>
internal sealed class Predictor(TrainedModel? named, PredictionOptions options, Vo2State state, Limits limits)
{
    /// <summary>The seconds for which heart rate and acceleration wait for the rest of a shirt's channels.</summary>
    private const int ShirtWait = 60;

    /// <summary>How far one channel may run ahead of another. It bounds the state.</summary>
    private const int MaxLeadHours = 6;

    /// <summary>The share of a recording that may lie beyond the training data before that asks for a check.</summary>
    private const double UsualShareOutside = 0.1;

    /// <summary>A live step cannot know that share, and its warnings must not depend on where steps are cut.</summary>
    public bool IsLive { get; init; }

    /// <summary>Channels that are known to come, so that the choice of model does not depend on when they do.</summary>
    public IReadOnlyList<string> Announced { get; init; } = [];

    public List<Series> Inputs { get; } = [];

    public Notices Warnings { get; } = [];

    /// <returns>Null while it is too early to choose a model.</returns>
    public Predicted? Step(SignalSet? signals, bool last, CancellationToken cancellation)
    {
        var person = new Person(signals?.Subject, options.HasMass ? options.Mass : null);
        var model = named ?? BuiltInModels.Find(state.ChosenModel);
        var feeding = (model ?? BuiltInModels.Find(BuiltInModels.Shirt)!).Features;
        var sampler = new Sampler(feeding.Filter, state, limits);
        Inputs.AddRange(feeding.Feed(sampler, signals, options.Channels));
        var predicted = (model ?? Choose(last)) is { } chosen
            ? Predict(chosen, sampler, person, last, cancellation)
            : null;
        if (!last)
        {
            BoundLead(feeding.Filter.Rate);
        }

        return predicted;
    }

    private Predicted Predict(
        TrainedModel model, Sampler sampler, Person person, bool last, CancellationToken cancellation)
    {
        state.ModelChecksum = state.ModelChecksum is "" || state.ModelChecksum == model.Checksum
            ? model.Checksum
            : throw CarryOver.Foreign();
        model.Features.CheckPresent(person, state, last);
        PredictionMemory.CheckPrediction(model.Features, state, limits);
        cancellation.ThrowIfCancellationRequested();
        var features = model.Features.Derive(sampler.Take(model.Features.Channels, last), person, state);
        var predicted = new Predicted(model, person, features, model.Predict(features, state, cancellation));
        predicted.AddWarnings(Warnings, IsLive ? 0 : UsualShareOutside);
        return predicted;
    }

    private TrainedModel? Choose(bool last)
    {
        var (shirt, simple) = (BuiltInModels.Find(BuiltInModels.Shirt)!, BuiltInModels.Find(BuiltInModels.HrAcc)!);
        var absent = Array.FindAll(
            shirt.Features.Channels,
            name => state.Pending(name) is null && !Announced.Contains(FeatureSet.SelectorOf(name, options.Channels)));
        if (absent.Length == 0)
        {
            state.ChosenModel = BuiltInModels.Shirt;
            return shirt;
        }

        if (!last && !simple.Features.Channels.All(HasWaited))
        {
            return null;
        }

        state.ChosenModel = BuiltInModels.HrAcc;
        state.Channels.Replace([.. state.Channels.Where(channel => simple.Features.Channels.Contains(channel.Name))]);
        Warnings.Note(
            "SIMPLER_MODEL",
            $"Without {string.Join(", ", absent)}, the built-in model {BuiltInModels.HrAcc} is used.");
        return simple;

        bool HasWaited(string name) => state.Pending(name)?.Rows is { } rows && rows[^1] - rows[0] >= ShirtWait;
    }

    private void BoundLead(double rate)
    {
        foreach (var channel in state.Channels)
        {
            if (channel.Rows.Count - (int)(MaxLeadHours * 3600 * rate) is var excess and > 0)
            {
                channel.DropFirst(excess);
                Warnings.Check(
                    "CHANNEL_RAN_AHEAD",
                    $"'{channel.Name}' ran over {MaxLeadHours} hours ahead of another channel, "
                    + "so a part has no prediction.");
            }
        }
    }
}
