using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;
using static CardioMesh.Kinetics.Options.OptionChecks;

namespace CardioMesh.Kinetics.Options;

/// <summary>Fills in the defaults of the options, and refuses options that no data could satisfy.</summary>
public static class KineticsDefaults
{
    private const int MaxOnsets = 1000;

    /// <summary>A copy with its defaults set and its onsets in order. Completing it again changes nothing.</summary>
    public static KineticsOptions Complete(KineticsOptions? given)
    {
        var options = given?.Clone() ?? new KineticsOptions();
        options.Channel = options.Channel is "" ? "vo2" : options.Channel;
        options.Model = Choice("model", options.Model, "mono", "bi", "tri", "piecewise", "auto");
        options.Direction = Choice("direction", options.Direction, "on", "off");
        options.Preset = options.Preset is "" ? "" : Choice("preset", options.Preset, "whippr");
        options.TargetHalfWidth = Within(
            "target_half_width", options.HasTargetHalfWidth ? options.TargetHalfWidth : 5, 0.01, 1000);
        CompleteWindow(options);
        CompletePreparation(options);
        CompleteSearch(options);
        OrderOnsets(options);
        if (options.Preset is "")
        {
            BoundsDefaults.Complete(options);
        }
        else
        {
            CheckPreset(options);
        }

        return options;
    }

    /// <summary>The channel's name without its source.</summary>
    internal static string Quantity(this KineticsOptions options) => options.Channel.Split('/')[^1];

    internal static bool IsVo2(this KineticsOptions options) => options.Quantity() is "vo2" or "vo2_kg";

    private static void CompleteWindow(KineticsOptions options)
    {
        var fitsPhase1 = options.Model is "tri" or "piecewise";
        var nirs = options.Quantity() is "hhb" or "tsi" && options is { Model: "mono", Preset: "" };
        options.StartRule = options.StartRule is "" && nirs && !options.HasPhase1
            ? "turning-point"
            : Choice("start_rule", options.StartRule, "fixed", "avo2-break", "turning-point");
        options.EndRule = options.EndRule is "" && nirs && !options.HasDuration
            ? "thb-rise"
            : Choice("end_rule", options.EndRule, "fixed", "tau-drift", "thb-rise");
        options.Phase1 = Within("phase1", options.HasPhase1 ? options.Phase1 : fitsPhase1 ? 0 : 20);
        options.Baseline = Within("baseline", options.HasBaseline ? options.Baseline : 120);
        options.Duration = Within("duration", options.HasDuration ? options.Duration : 240);
        Require(
            options.Duration > options.Phase1,
            "duration",
            $"The fit would end at {options.Duration} s, within phase I. Raise --duration or lower --phase1.");
        Require(
            !fitsPhase1 || options.StartRule is "fixed",
            "start_rule",
            $"--model {options.Model} fits from the onset on. Leave out --start-rule.");
        Require(
            options.Model is "mono" || options.EndRule is not "tau-drift",
            "end_rule",
            "--end-rule tau-drift cuts the slow component off, so it needs --model mono.");
    }

    private static void CompletePreparation(KineticsOptions options)
    {
        options.Interpolate |= options.Ensemble;
        Within("bin", options.HasBin ? options.Bin : 1, 0.001, SignalValidation.MaxSeconds);
        Within("moving_average", options.HasMovingAverage ? options.MovingAverage : 1, 1, 1000);
        Within("step_watts", options.HasStepWatts ? Math.Abs(options.StepWatts) : 1, 0.1, 10_000);
    }

    private static void CompleteSearch(KineticsOptions options)
    {
        options.Search = Choice("search", options.Search, "global", "stochastic");
        Require(
            options.Model is "piecewise" || options is { Search: "global", HasPhaseCount: false },
            "model",
            "--search and --phase-count belong to --model piecewise. Add that, or leave them out.");
        Within("phase_count", options.HasPhaseCount ? options.PhaseCount : 1, 1, 3);
        if (options.Search is "stochastic")
        {
            options.Draws = (int)Within("draws", options.HasDraws ? options.Draws : 300, 1, 100_000);
            options.Seed = options.HasSeed ? options.Seed : 0;
        }
        else
        {
            Require(!options.HasDraws, "draws", "--draws belongs to --search stochastic. Add that, or leave it out.");
        }
    }

    private static void CheckPreset(KineticsOptions options) =>
        Require(
            options is { Model: "mono", StartRule: "fixed", EndRule: "fixed", KeepErrant: false }
                and { HasBin: false, HasMovingAverage: false, Interpolate: false, TauBounds: null, DelayBounds: null },
            "preset",
            "--preset whippr sets the model, the cleaning, the averaging and the window's rules, and has no bounds. "
            + "Leave out those options, or the preset.");

    private static void OrderOnsets(KineticsOptions options)
    {
        double[] onsets = [.. options.Onsets.Order()];
        Require(
            onsets.Length <= MaxOnsets && onsets.All(SignalValidation.IsPlausibleTime),
            "onsets",
            $"--onset takes up to {MaxOnsets:N0} times, in seconds from the recording's start.");
        foreach (var (onset, next) in onsets.Zip(onsets.Skip(1)))
        {
            if (next - onset < options.Duration - 1e-6)
            {
                throw RefusalException.BadOption(
                    "onsets",
                    $"The onset at {next} s falls within the {options.Duration} s fitted after the one at {onset} s. "
                    + "Give onsets in seconds, each once, or lower --duration.");
            }
        }

        options.Onsets.Clear();
        options.Onsets.AddRange(onsets);
    }
}
