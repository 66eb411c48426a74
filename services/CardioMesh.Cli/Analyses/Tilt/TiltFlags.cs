using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Tilt;

/// <summary>The command-line spelling of <see cref="TiltOptions"/> and <see cref="BeatsOptions"/>.</summary>
internal static class TiltFlags
{
    public static OptionBindings<BeatsOptions> Beats() => new OptionBindings<BeatsOptions>()
        .Text("--channel", "NAME", "The pressure waveform. Default: bp.", (o, name) => o.Channel = name);

    public static OptionBindings<TiltOptions> Tilt() => new OptionBindings<TiltOptions>()
        .Text(
            "--input",
            "NAME",
            "The channel that moves. Default: whichever of angle, stepping and fes does.",
            (o, name) => o.Input = name)
        .Text(
            "--output",
            "NAME,...",
            "The channels to model. Default: those of hr, sbp and dbp that the beats or the waveform give.",
            (o, names) => o.Outputs.AddRange(names.Split(',', StringSplitOptions.TrimEntries)))
        .Numbers(
            "--window",
            "FROM,TO",
            "The seconds to identify on. Default: 240,540; 60,800 for stepping; 480,960 for FES.",
            (o, span) => o.Window.AddRange(span))
        .Numbers(
            "--test", "FROM,TO", "The seconds to test on. Default: what follows.", (o, span) => o.Test.AddRange(span))
        .Numbers(
            "--angle",
            "DEGREES,...",
            "Build the angle from --events, or from markers such as 'tilt up'. "
            + "With another input, where the table stood.",
            (o, degrees) => o.Angles.AddRange(degrees))
        .Numbers(
            "--events",
            "SECONDS,...",
            "Four times for each tilt: the start and end of the way up, then of the way down.",
            (o, times) => o.Events.AddRange(times))
        .Text(
            "--sigmoid", "on|off|both", "Pass the angle through the sigmoid. Default: on.", (o, use) => o.Sigmoid = use)
        .Integer("--max-poles", "1|2", "1 allows first-order models only. Default: 2, and 1 for FES.", (o, n) =>
            o.MaxPoles = n)
        .Number(
            "--settling-limit",
            "SECONDS",
            "Reject slower models. Default: 180 for the angle, otherwise 300.",
            (o, seconds) => o.SettlingLimit = seconds)
        .Numbers(
            "--fes-range",
            "IMIN,IMAX",
            "The input is a current in mA: turn it into an FES level.",
            (o, currents) => o.FesRange.AddRange(currents))
        .Text("--preset", "published", "Repeat the procedure of Sarabadani Tafreshi et al. 2017.", (o, name) =>
            o.Preset = name)
        .Flag("--keep-artefacts", "Keep beats that lie over 30% off the running median.", o => o.KeepArtefacts = true);
}
