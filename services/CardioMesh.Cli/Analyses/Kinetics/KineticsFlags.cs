using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Kinetics;

/// <summary>The command-line spelling of <see cref="KineticsOptions"/>.</summary>
internal static class KineticsFlags
{
    public static OptionBindings<KineticsOptions> Create() => new OptionBindings<KineticsOptions>()
        .Numbers("--onset", "SECONDS,...", "When each repeat of the step begins.", (o, times) => o.Onsets.AddRange(times))
        .Text("--channel", "NAME", "The channel to fit. Default: vo2.", (o, name) => o.Channel = name)
        .Text("--model", "mono", "The curve. Default: mono.", (o, model) => o.Model = model)
        .Number("--phase1", "SECONDS", "The time after the onset that is left out. Default: 20.", (o, s) => o.Phase1 = s)
        .Number("--baseline", "SECONDS", "The time before the onset that is averaged. Default: 120.", (o, s) => o.Baseline = s)
        .Number("--duration", "SECONDS", "The time after the onset that is fitted. Default: 240.", (o, s) => o.Duration = s)
        .Text("--direction", "on|off", "The start of exercise, or recovery. Default: on.", (o, way) => o.Direction = way)
        .Text("--preset", "whippr", "Repeat the procedure of the R package whippr.", (o, preset) => o.Preset = preset)
        .Flag("--keep-errant", "Keep errant breaths (coughs, swallows) in the fit.", o => o.KeepErrant = true);
}
