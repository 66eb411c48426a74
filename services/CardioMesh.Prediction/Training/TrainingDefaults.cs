using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Features;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>
/// Fills in the defaults of <see cref="Vo2TrainingOptions"/>, and refuses what no data could satisfy.
/// </summary>
public static class TrainingDefaults
{
    internal const double LongestGap = 600;
    internal const double ShortestCalibration = 60;

    private const int MaxOnsets = 100;
    private const int MaxFeatures = 16;
    private const int MaxNeurons = 50;
    private const int MaxCandidates = 20;

    /// <summary>A copy with its defaults set, but for those that depend on the cohort.</summary>
    public static Vo2TrainingOptions Complete(Vo2TrainingOptions? given)
    {
        var options = given?.Clone() ?? new();
        options.Model = options.Model is "" ? ModelKind.Dynamic : options.Model;
        Require(ModelKind.Names.Contains(options.Model), "model", $"one of {string.Join(", ", ModelKind.Names)}");
        options.Seed = options.HasSeed ? options.Seed : 1;
        options.MaxGap = options.HasMaxGap ? options.MaxGap : 30;
        options.Causal |= options.Model != ModelKind.Forest;
        options.Features.Add(options.Features.Count == 0 ? ModelKind.DefaultFeatures(options.Model) : []);
        options.Neurons.Add(options is { Model: ModelKind.Network, Neurons.Count: 0 } ? [11] : Array.Empty<int>());
        if (options.Features.Count > 0 && FaultOf([.. options.Features]) is { } fault)
        {
            throw RefusalException.BadOption("features", fault);
        }

        Require(options.Seed is >= 0 and <= 1_000_000_000, "seed", "a whole number from 0 to 1,000,000,000");
        Require(options.MaxGap is >= 1 and <= LongestGap, "max_gap", $"1 to {LongestGap} seconds");
        Require(!options.HasFolds || options.Folds >= 3, "folds", "3 or more");
        Require(options.Neurons.Count == 0 || options.Model == ModelKind.Network, "neurons", "--model network");
        Require(
            options.Neurons.Count <= MaxCandidates && options.Neurons.All(count => count is >= 1 and <= MaxNeurons),
            "neurons",
            $"up to {MaxCandidates} numbers from 1 to {MaxNeurons}");
        Require(
            !options.HasCalibration || options.Calibration is >= ShortestCalibration and <= SignalValidation.MaxSeconds,
            "calibration",
            $"{ShortestCalibration} seconds or more");
        CheckOnsets(options.Onsets);
        return options;
    }

    internal static void CheckOnsets(ICollection<double> onsets) =>
        Require(
            onsets.Count <= MaxOnsets && onsets.All(SignalValidation.IsPlausibleTime),
            "onset",
            $"up to {MaxOnsets} times, in seconds from the recording's start");

    /// <summary>Why a list of features cannot work, or null.</summary>
    internal static string? FaultOf(string[] features)
    {
        var channels = FeatureNames.ChannelsOf(features);
        return features.Length > MaxFeatures || features.Contains("") || features.Distinct().Count() < features.Length
            ? $"--features takes up to {MaxFeatures} names, each once."
            : channels.Any(name => FeatureNames.Bare(name) is "vo2" or "vo2_kg")
            ? "Measured VO2 is what the model predicts. Leave it out of --features."
            : channels.Length == 0
            ? "Nothing among the features is measured over time. Add a channel, such as hr, to --features."
            : features.Any(FeatureNames.IsStepTime) && !channels.Any(WorkSteps.IsWorkRate)
            ? "Time in exercise and in recovery follow the work rate. Add speed, grade or power to --features."
            : null;
    }

    private static void Require(bool satisfied, string field, string needs)
    {
        if (!satisfied)
        {
            throw RefusalException.BadOption(field, $"--{field.Replace('_', '-')} needs {needs}.");
        }
    }
}
