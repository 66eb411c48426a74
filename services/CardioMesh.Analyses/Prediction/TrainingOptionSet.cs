using CardioMesh.Analyses.Options;
using CardioMesh.Core;
using CardioMesh.Prediction.Training;
using CardioMesh.V1;
using static CardioMesh.Prediction.Training.TrainingLimits;

namespace CardioMesh.Analyses.Prediction;

public sealed class TrainingOptionSet : OptionSet<Vo2TrainingOptions>
{
    private TrainingOptionSet()
    {
        Add("model", "Model", "The kind of model.").Choices(ModelKind.Names)
            .Default(o => o.Preset is "" ? ModelKind.Dynamic : ModelKind.Forest, ModelKind.Dynamic);
        Add("preset", "Preset", "Grow the forest as Beltrame's thesis does: full trees, on low-passed VO2.")
            .Choices(ModelKind.Thesis).OnlyIf(o => o.Model == ModelKind.Forest, "`model` is forest");
        Add("two_sided", "Two-sided", "Let a prediction use later samples too, so only for finished recordings.")
            .OnlyIf(o => o.Model == ModelKind.Dynamic, "`model` is dynamic");
        Add("features", "Features", "Channels; mass, age, sex, height; hr_change, exercise_time, recovery_time.")
            .Default(o => ModelKind.DefaultFeatures(o.Model), "the model's own");
        Add("seed", "Seed", "The seed of the random numbers.").Range(0, 1e9).Default(1);
        Add("causal", "Causal", "Filter a forest's features forwards only, so that it can predict live.")
            .Default(o => o.Model != ModelKind.Forest && !o.TwoSided, "")
            .OnlyIf(o => o.Model == ModelKind.Forest, "`model` is forest", keepDefault: true);
        Add("neurons", "Neurons", "The hidden neurons. Of several counts, the training subjects choose one.")
            .Range(1, 50).AtMost(20).Default(_ => new List<int> { 11 }, "11")
            .OnlyIf(o => o.Model == ModelKind.Network, "`model` is network");
        Add("folds", "Folds", "Hold subjects out in so many groups.").Range(3, int.MaxValue).Otherwise("one at a time");
        Add("max_gap", "Longest gap", "How long a channel's last sample stands.").Seconds(1, LongestGap).Default(30);
        Add("calibration", "Calibration", "Also score calibration on each subject's first seconds.")
            .Seconds(ShortestCalibration);
        Add("mng_input", "Input for MNG", "The channel that follows a PRBS or PRTS.").Otherwise("power, speed or acc");
        Add("onsets", "Onsets", "When steps in work rate begin, to compare tau.")
            .Flags("--onset").Time().AtMost(MaxOnsets);
    }

    public static TrainingOptionSet Instance { get; } = new();

    protected override void CheckTogether(Vo2TrainingOptions options)
    {
        if (options.Features.Count > 0 && FaultOf([.. options.Features]) is { } fault)
        {
            throw RefusalException.BadOption("features", fault);
        }
    }
}
