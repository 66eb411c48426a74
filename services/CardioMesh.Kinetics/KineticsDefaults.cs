using CardioMesh.Core;
using CardioMesh.Core.Signals;
using CardioMesh.V1;

namespace CardioMesh.Kinetics;

/// <summary>Fills in the defaults of <see cref="KineticsOptions"/>, and refuses options that no data could satisfy.</summary>
public static class KineticsDefaults
{
    private const int MaxOnsets = 1000;

    /// <summary>A copy with its defaults set and its onsets in order.</summary>
    public static KineticsOptions Complete(KineticsOptions? given)
    {
        var options = given?.Clone() ?? new KineticsOptions();
        options.Channel = options.Channel is "" ? "vo2" : options.Channel;
        options.Model = Choice("model", options.Model, "mono");
        options.Direction = Choice("direction", options.Direction, "on", "off");
        options.Preset = options.Preset is "" ? "" : Choice("preset", options.Preset, "whippr");
        options.Phase1 = Seconds("phase1", options.HasPhase1 ? options.Phase1 : 20);
        options.Baseline = Seconds("baseline", options.HasBaseline ? options.Baseline : 120);
        options.Duration = Seconds("duration", options.HasDuration ? options.Duration : 240);
        if (options.Duration <= options.Phase1)
        {
            throw RefusalException.BadOption(
                "duration", $"The fit would end at {options.Duration} s, within phase I. Raise --duration or lower --phase1.");
        }

        OrderOnsets(options);
        return options;
    }

    private static void OrderOnsets(KineticsOptions options)
    {
        double[] onsets = [.. options.Onsets.Order()];
        if (onsets.Length > MaxOnsets || !onsets.All(SignalValidation.IsPlausibleTime))
        {
            throw RefusalException.BadOption(
                "onsets", $"--onset takes up to {MaxOnsets:N0} times, in seconds from the recording's start.");
        }

        foreach (var (onset, next) in onsets.Zip(onsets.Skip(1)))
        {
            if (next < onset + options.Duration)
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

    /// <summary>The first choice is the default.</summary>
    private static string Choice(string name, string given, params string[] choices) =>
        given is "" ? choices[0]
        : choices.Contains(given) ? given
        : throw RefusalException.BadOption(name, $"'{given}' is not a --{name}. Choose one of: {string.Join(", ", choices)}.");

    private static double Seconds(string name, double value) =>
        value is >= 0 and <= SignalValidation.MaxSeconds
            ? value
            : throw RefusalException.BadOption(name, $"--{name} is {value}. Give a number of seconds, 0 or more.");
}
