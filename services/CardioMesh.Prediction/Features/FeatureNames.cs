using CardioMesh.Core.Signals;

namespace CardioMesh.Prediction.Features;

/// <summary>What a feature's name means: an attribute, a derived feature, or else a channel.</summary>
internal static class FeatureNames
{
    public const string HrChange = "hr_change";
    public const string ExerciseTime = "exercise_time";
    public const string RecoveryTime = "recovery_time";

    public static readonly string[] Attributes = ["mass", "age", "sex", "height"];

    /// <summary>The standard channels that need no gas analysis. Only these become features unasked.</summary>
    public static readonly string[] Wearable =
    [
        "hr", "ve", "bf", "acc", "cadence", "power", "speed", "grade",
        "stepping", "cardiac_output", "hhb", "thb", "tsi",
    ];

    /// <summary>A channel without its source.</summary>
    public static string Bare(string name) => name[(name.LastIndexOf('/') + 1)..];

    public static bool IsAttribute(string name) => Attributes.Contains(name);

    public static bool IsStepTime(string name) => name is ExerciseTime or RecoveryTime;

    /// <summary>Whether it says what the person is doing, and not how the body responds.</summary>
    public static bool IsWork(string name) =>
        Bare(name) is "acc" or "cadence" or "power" or "speed" or "grade" or "stepping";

    /// <summary>Whether it grows with body size, as VO2 does, and so is taken per kg too.</summary>
    public static bool IsPerKg(string name) => Bare(name) is "ve" or "power" or "cardiac_output" or "vco2";

    /// <summary>The channels that some features are made from.</summary>
    public static string[] ChannelsOf(IEnumerable<string> features) =>
    [
        .. features
            .Where(name => !IsAttribute(name) && !IsStepTime(name))
            .Select(name => name == HrChange ? "hr" : name)
            .Distinct(),
    ];

    /// <summary>Null for a custom channel.</summary>
    public static string? UnitOf(string name) => name switch
    {
        "mass" => "kg",
        "age" => "years",
        "sex" => "0 female, 1 male",
        "height" => "cm",
        HrChange => "bpm/s",
        ExerciseTime or RecoveryTime => "s",
        _ => StandardChannels.UnitOf(Bare(name)),
    };
}
