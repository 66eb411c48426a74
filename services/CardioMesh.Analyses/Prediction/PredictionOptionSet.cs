using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Prediction.Features;
using CardioMesh.Prediction.Models;
using CardioMesh.V1;
using static CardioMesh.Core.OptionCheck;

namespace CardioMesh.Analyses.Prediction;

public sealed class PredictionOptionSet : OptionSet<PredictionOptions>
{
    private PredictionOptionSet()
    {
        Add("model", "Model", "shirt, hr-acc, or a server's studies/ID/models/ID/versions/N.")
            .Otherwise("the built-in one that fits").Basic();
        Add("model_file", "Model file", "A model that training or calibration wrote.").FromFile(ModelFile.ReadBytes);
        Add("mass", "Mass", "Body mass.")
            .Range(Person.MinMass, Person.MaxMass, "kg").Otherwise("the file's or the subject's").Basic();
        Add("channels", "Channels", "Which source's channel to read, such as shirt/hr, where several have it.")
            .AtMost(32).Basic();
    }

    public static PredictionOptionSet Instance { get; } = new();

    /// <summary>Also gives a built-in model's name its version.</summary>
    protected override void CheckTogether(PredictionOptions options)
    {
        Require(!options.Channels.Contains(""), "channels", "`channels` takes names such as shirt/hr.");
        if (options.Model is "")
        {
            return;
        }

        Require(options.ModelFile.IsEmpty, "model", "Give either `model` or `model_file`.");
        if (ModelName.IsStored(options.Model))
        {
            Require(
                ModelName.Parse(options.Model, "model").Version is not null,
                "model",
                $"Name a version, such as {options.Model}/versions/1, so that results last.");
            return;
        }

        options.Model = BuiltInModels.FullName(options.Model) ?? throw RefusalException.BadOption(
            "model",
            "`model` takes shirt, hr-acc or studies/ID/models/ID/versions/NUMBER. Give a file as `model_file`.");
    }
}

/// <summary>What a model may read of a person. Files rarely hold it, and on a server it is the subject's.</summary>
public sealed class AttributeOptionSet : OptionSet<SubjectAttributes>
{
    private AttributeOptionSet()
    {
        Add("sex", "Sex", "female or male, for a model that reads it.");
        Add("age", "Age", "For a model that reads it.").Unit("years");
        Add("height", "Height", "For a model that reads it.").Unit("cm");
    }

    public static AttributeOptionSet Instance { get; } = new();
}
