using CardioMesh.Prediction.Features;
using CardioMesh.V1;

namespace CardioMesh.Prediction.Training;

/// <summary>All that sets the four kinds of model apart.</summary>
public static class ModelKind
{
    public const string Dynamic = "dynamic";
    public const string Forest = "forest";
    public const string Network = "network";
    public const string Steady = "steady";

    /// <summary>The preset that makes a forest as Beltrame's thesis does.</summary>
    public const string Thesis = "thesis";

    /// <summary>Pairs of more features would make too many columns for a cohort to pin down.</summary>
    private const int MaxFeaturesInProducts = 6;

    public static readonly string[] Names = [Dynamic, Forest, Network, Steady];

    /// <summary>None for the dynamic model, which takes what the cohort has.</summary>
    public static string[] DefaultFeatures(string kind) => kind switch
    {
        Forest => ["hr", FeatureNames.HrChange, "ve", "bf", "acc", "cadence"],
        Network => ["sex", "mass", FeatureNames.ExerciseTime, FeatureNames.RecoveryTime, "grade", "speed", "hr"],
        Steady => ["mass", "speed", "grade"],
        _ => [],
    };

    public static Vo2Filter Filter(Vo2TrainingOptions options)
    {
        var filter = new Vo2Filter { Rate = options.Model == Network ? 2 : 1, MaxGap = options.MaxGap };
        if (options.Model == Forest)
        {
            (filter.Cutoff, filter.ZeroPhase) = (0.01, !options.Causal);
        }
        else if (options.Model == Dynamic)
        {
            filter.TimeConstants.Add([2, 6, 15, 40, 100, 300]);
            filter.BackwardTimeConstants.Add(options.TwoSided ? [2, 6, 15, 40] : []);
            filter.ZeroPhase = options.TwoSided;
            filter.Products = options.Features.Count(name => !FeatureNames.IsAttribute(name)) <= MaxFeaturesInProducts;
        }

        return filter;
    }

    /// <summary>
    /// Training takes one row in so many. Rows within one breath, or well within the low-pass's period, say the same.
    /// </summary>
    public static int Stride(string kind) => kind switch
    {
        Dynamic => 3,
        Forest or Network => 10,
        _ => 1,
    };

    /// <summary>The learners among which the training subjects choose.</summary>
    internal static ILearner[] Candidates(Vo2TrainingOptions options, Design design) => options.Model switch
    {
        Dynamic => [new DynamicLearner((LagBank)design, options.Seed)],
        Forest when options.Preset is Thesis => [new ThesisForestLearner(options.Seed)],
        Forest => [new ForestLearner(options.Seed)],
        Network => [.. options.Neurons.Select(neurons => new NetworkLearner(neurons, Penalty: 1e-3, options.Seed))],
        _ => [new NetworkLearner(Neurons: 1, Penalty: 1e-5, options.Seed)],
    };
}
