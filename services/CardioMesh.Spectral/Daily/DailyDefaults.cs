using CardioMesh.V1;
using static CardioMesh.Spectral.OptionChecks;

namespace CardioMesh.Spectral.Daily;

/// <summary>
/// Fills in the defaults of <see cref="DailyOptions"/>, and refuses options that no data could satisfy.
/// </summary>
public static class DailyDefaults
{
    public const int SecondsPerDay = 86_400;

    /// <summary>The channels that serve as the output unless one is named, best first.</summary>
    public static IReadOnlyList<string> Outputs { get; } = ["vo2_predicted", "vo2_kg_predicted", "vo2", "vo2_kg"];

    /// <summary>A copy with the defaults set that do not depend on the data.</summary>
    public static DailyOptions Complete(DailyOptions? given)
    {
        var options = given?.Clone() ?? new DailyOptions();
        options.Input = options.Input is "" ? "acc" : options.Input;
        Require(options.Input != options.Output, "output", "--input and --output are the same. Name two channels.");
        Require(!(options.HasWindow && options.SearchWindow), "window", "Give --window or --search-window, not both.");
        Require(
            !options.RawAxes || (options.Input == "acc" && !options.HasScale),
            "raw_axes",
            "--raw-axes gives the input, in g. Leave out --input and --scale.");
        WholeWithin("window", options.HasWindow, options.Window, 200, 1000, "seconds");
        Within("scale", options.HasScale, options.Scale, 1e-9, 1000, "g per count");
        Within("threshold", options.HasThreshold, options.Threshold, 1e-6, 10, "g");
        Within("max_gap", options.HasMaxGap, options.MaxGap, 1, 1000, "seconds");
        Within("mass", options.HasMass, options.Mass, 1, 500, "kg");
        Time("day_start", options.HasDayStart, options.DayStart);
        Time("until", options.HasUntil, options.Until);
        options.Threshold = options.HasThreshold ? options.Threshold : 0.05;
        options.DayStart = options.HasDayStart ? options.DayStart : 0;
        if (!options.SearchWindow && !options.HasWindow)
        {
            options.Window = 600;
        }

        return options;
    }

    /// <summary>The window lengths to tally, in seconds, rising.</summary>
    internal static IEnumerable<int> Windows(DailyOptions options) =>
        options.SearchWindow ? Enumerable.Range(2, 9).Select(hundreds => 100 * hundreds) : [(int)options.Window];
}
