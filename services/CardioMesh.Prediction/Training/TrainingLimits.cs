using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.Prediction.Features;

namespace CardioMesh.Prediction.Training;

/// <summary>What both the options of a training and a model file must keep to.</summary>
public static class TrainingLimits
{
    public const double LongestGap = 600;
    public const double ShortestCalibration = 60;

    public const int MaxOnsets = 100;
    private const int MaxFeatures = 16;

    internal static void CheckOnsets(ICollection<double> onsets) => OptionCheck.Require(
        onsets.Count <= MaxOnsets && onsets.All(SignalValidation.IsPlausibleTime),
        "onsets",
        $"A recording takes up to {MaxOnsets} onsets, in seconds from its start.");

    /// <summary>Why a list of features cannot work, or null.</summary>
    public static string? FaultOf(string[] features)
    {
        var channels = FeatureNames.ChannelsOf(features);
        return features.Length > MaxFeatures || features.Contains("") || features.Distinct().Count() < features.Length
            ? $"`features` takes up to {MaxFeatures} names, each once."
            : channels.Any(name => FeatureNames.Bare(name) is "vo2" or "vo2_kg")
            ? "Measured VO2 is what the model predicts. Leave it out of `features`."
            : channels.Length == 0
            ? "Nothing among the features is measured over time. Add a channel, such as hr, to `features`."
            : features.Any(FeatureNames.IsStepTime) && !channels.Any(WorkSteps.IsWorkRate)
            ? "Time in exercise and in recovery follow the work rate. Add speed, grade or power to `features`."
            : null;
    }
}
