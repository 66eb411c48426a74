using CardioMesh.Core;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;

namespace CardioMesh.Prediction;

/// <summary>Refuses <see cref="PredictionOptions"/> that no data could satisfy.</summary>
public static class PredictionDefaults
{
    private const int MaxChannels = 32;

    /// <summary>A copy in which a built-in model's name has its version.</summary>
    public static PredictionOptions Complete(PredictionOptions? given)
    {
        var options = given?.Clone() ?? new();
        if (options.Model is not "")
        {
            options.Model = options.ModelFile.IsEmpty
                ? FullName(options.Model)
                : throw RefusalException.BadOption("model", "Give either --model or --model-file.");
        }

        if (options.HasMass && !Person.IsPlausibleMass(options.Mass))
        {
            throw RefusalException.BadOption("mass", $"--mass is {options.Mass}. Give it in kg, from 2 to 500.");
        }

        return options.Channels.Count <= MaxChannels && !options.Channels.Contains("")
            ? options
            : throw RefusalException.BadOption(
                "channels", $"--channels takes up to {MaxChannels} names, such as shirt/hr.");
    }

    private static string FullName(string model) =>
        !ModelName.IsStored(model)
            ? BuiltInModels.FullName(model) ?? throw RefusalException.BadOption(
                "model",
                "--model takes shirt, hr-acc or studies/ID/models/ID/versions/NUMBER. Give a file with --model-file.")
            : ModelName.Parse(model, "model").Version is null
            ? throw RefusalException.BadOption(
                "model", $"Name a version, such as {model}/versions/1, so that results last.")
            : model;
}
