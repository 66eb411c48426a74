using System.CommandLine;
using CardioMesh.Core;
using CardioMesh.Spectral;
using CardioMesh.V1;

namespace CardioMesh.Cli.Analyses.Spectral;

/// <summary>The command-line spelling of <see cref="MngOptions"/>.</summary>
internal static class MngFlags
{
    public const string CalibrationForm = "CADENCE:KMH,...";
    public const string CalibrationHelp = "Derive speed from cadence by a line through these timed walks.";

    public static OptionBindings<MngOptions> Create() => new OptionBindings<MngOptions>()
        .Text("--input", "NAME", "The channel that follows the protocol. Default: power.", (o, name) => o.Input = name)
        .Text("--output", "NAME", "The channel that responds. Default: vo2.", (o, name) => o.Output = name)
        .Number("--period", "SECONDS", "The protocol's period. Default: found from the input.", (o, s) => o.Period = s)
        .Numbers(
            "--start",
            "SECONDS,...",
            "Where each bout's first period begins, after its warm-up. Default: found.",
            (o, times) => o.Starts.Add(times))
        .Integer(
            "--periods",
            "N",
            "The periods from each start. Default: as long as the input repeats.",
            (o, n) => o.Periods = n)
        .Text(
            "--band",
            "harmonics|common|daily",
            "The frequencies to average. Default: harmonics.",
            (o, band) => o.Band = band)
        .Text(
            "--harmonics",
            "2-6|3,5,7",
            "Those to average. Default: the excited ones up to 0.01 Hz.",
            (o, text) => o.Harmonics.Add(Numbers(text)))
        .Number(
            "--max-gap", "SECONDS", "The longest time between samples to bridge. Default: 20.", (o, s) => o.MaxGap = s)
        .Flag("--skip-gaps", "Leave out a period that has a gap, instead of refusing it.", o => o.SkipGaps = true)
        .Number("--until", "SECONDS", "Use only the periods that have ended by then.", (o, s) => o.Until = s)
        .Flag("--twin", "Add a linear first-order twin, fitted to the averaged period.", o => o.Twin = true)
        .Numbers(
            "--twin-from",
            "BASELINE,AMPLITUDE,MRT",
            "Add a twin with these, from a step test.",
            (o, values) => o.TwinSource = Twin(values))
        .Text("--speed-calibration", CalibrationForm, CalibrationHelp, (o, text) => o.SpeedCalibration.Add(Walks(text)))
        .Flag("--raw-axes", "Derive the input from acc_x, acc_y and acc_z. Needed in a plan.", o => o.RawAxes = true);

    /// <summary>Read, and refused if no data could satisfy them.</summary>
    public static MngOptions Checked(this OptionBindings<MngOptions> flags, ParseResult parsed)
    {
        var options = flags.Read(parsed);
        MngDefaults.Complete(options);
        return options;
    }

    public static TimedWalk[] Walks(string text) => Array.ConvertAll(text.Split(','), walk =>
        walk.Split(':') is [var left, var right] && double.TryParse(left, out var cadence)
            && double.TryParse(right, out var speed)
            ? new TimedWalk { Cadence = cadence, Speed = speed }
            : throw RefusalException.BadOption(
                "speed_calibration", $"'{walk}' is no timed walk. Give --speed-calibration as in 75:2.9,135:5.8."));

    private static IEnumerable<int> Numbers(string text) => text.Split(',').SelectMany(part =>
        part.Split('-') is { Length: <= 2 } ends && byte.TryParse(ends[0], out var first)
            && byte.TryParse(ends[^1], out var last) && first <= last
            ? Enumerable.Range(first, last - first + 1)
            : throw RefusalException.BadOption(
                "harmonics", $"'{part}' names no harmonics. Give --harmonics as 2-6 or 3,5,7."));

    private static TwinParameters Twin(double[] values) =>
        values is [var baseline, var amplitude, var time]
            ? new() { Baseline = baseline, Amplitude = amplitude, MeanResponseTime = time }
            : throw RefusalException.BadOption("twin_source", "--twin-from takes three numbers, as in 800,750,35.");
}
