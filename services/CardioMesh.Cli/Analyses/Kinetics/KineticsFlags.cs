using CardioMesh.Core;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Kinetics;

/// <summary>The command-line spelling of <see cref="KineticsOptions"/>.</summary>
internal static class KineticsFlags
{
    private const string Seconds = "SECONDS";

    public static OptionBindings<KineticsOptions> Create() =>
        new OptionBindings<KineticsOptions>().Basics().Window().Preparation().Search();

    private static OptionBindings<KineticsOptions> Basics(this OptionBindings<KineticsOptions> flags) => flags
        .Numbers("--onset", "SECONDS,...", "When each repeat begins. Default: from markers, power or speed.",
            (options, times) => options.Onsets.AddRange(times))
        .Text("--channel", "NAME", "The channel to fit, or avo2diff. Default: vo2.",
            (options, name) => options.Channel = name)
        .Text("--model", "MODEL", "mono, bi, tri, piecewise or auto. Default: mono.",
            (options, model) => options.Model = model)
        .Text("--direction", "on|off", "The start of exercise, or recovery. Default: on.",
            (options, direction) => options.Direction = direction)
        .Text("--preset", "whippr", "Repeat the procedure of the R package whippr.",
            (options, preset) => options.Preset = preset)
        .Text("--onset-from", "SOURCE", "Find the onsets in markers, or as steps in this channel.",
            (options, source) => options.OnsetFrom = source)
        .Text("--onset-marker", "TEXT", "Take as onsets the markers that contain this text.",
            (options, text) => options.OnsetMarker = text)
        .Number("--step-watts", "W", "The size of the step, for the gain. Default: from power.",
            (options, watts) => options.StepWatts = watts)
        .Number("--target-half-width", Seconds, "The precision of tau to plan repeats for. Default: 5.",
            (options, seconds) => options.TargetHalfWidth = seconds);

    private static OptionBindings<KineticsOptions> Window(this OptionBindings<KineticsOptions> flags) => flags
        .Number("--phase1", Seconds, "The time left out after the onset. Default: 20; 0 for tri and piecewise.",
            (options, seconds) => options.Phase1 = seconds)
        .Number("--baseline", Seconds, "The time before the onset that is averaged. Default: 120.",
            (options, seconds) => options.Baseline = seconds)
        .Number("--duration", Seconds, "The time after the onset at which the fit ends. Default: 240.",
            (options, seconds) => options.Duration = seconds)
        .Text("--start-rule", "RULE", "fixed, avo2-break or turning-point (the default for hhb and tsi).",
            (options, rule) => options.StartRule = rule)
        .Text("--end-rule", "RULE", "fixed, tau-drift or thb-rise (the default for hhb and tsi).",
            (options, rule) => options.EndRule = rule);

    private static OptionBindings<KineticsOptions> Preparation(this OptionBindings<KineticsOptions> flags) => flags
        .Flag("--keep-errant", "Keep errant breaths (coughs, swallows).", options => options.KeepErrant = true)
        .Integer("--moving-average", "N", "Smooth over N breaths.", (options, count) => options.MovingAverage = count)
        .Flag("--interpolate", "Interpolate each repeat to 1 s.", options => options.Interpolate = true)
        .Flag("--ensemble", "Interpolate to 1 s and average the repeats.", options => options.Ensemble = true)
        .Number("--bin", Seconds, "Average in bins of this width.", (options, seconds) => options.Bin = seconds);

    private static OptionBindings<KineticsOptions> Search(this OptionBindings<KineticsOptions> flags) => flags
        .Bounds("--tau-bounds", "Phase II's tau. For VO2: 1,100.", (options, range) => options.TauBounds = range)
        .Bounds("--delay-bounds", "Phase II's delay: 0,60.", (options, range) => options.DelayBounds = range)
        .Bounds("--slow-tau-bounds", "The slow component's tau: 10,300.",
            (options, range) => options.SlowTauBounds = range)
        .Bounds("--slow-delay-bounds", "The slow component's delay: 30 to the duration.",
            (options, range) => options.SlowDelayBounds = range)
        .Bounds("--phase1-tau-bounds", "Phase I's tau: 1,30.", (options, range) => options.Phase1TauBounds = range)
        .Bounds("--phase1-delay-bounds", "Phase I's delay: 0,10.",
            (options, range) => options.Phase1DelayBounds = range)
        .Integer("--phase-count", "1|2|3", "The phases of piecewise. Default: by corrected AIC.",
            (options, count) => options.PhaseCount = count)
        .Text("--search", "global|stochastic", "How piecewise finds its starts. Default: global.",
            (options, search) => options.Search = search)
        .Integer("--draws", "N", "The stochastic search's draws. Default: 300.",
            (options, count) => options.Draws = count)
        .Integer("--seed", "N", "The stochastic search's seed. Default: 0.", (options, seed) => options.Seed = seed);

    private static OptionBindings<KineticsOptions> Bounds(
        this OptionBindings<KineticsOptions> flags,
        string name,
        string description,
        Action<KineticsOptions, KineticsBounds> set) =>
        flags.Numbers(name, "LOW,HIGH", description, (options, numbers) => set(
            options,
            numbers is [var low, var high]
                ? new KineticsBounds { Low = low, High = high }
                : throw RefusalException.BadOption(
                    name.TrimStart('-'), $"{name} takes two numbers of seconds: LOW,HIGH.")));
}
