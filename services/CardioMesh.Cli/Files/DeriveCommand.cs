using System.CommandLine;
using CardioMesh.Analyses.Spectral;
using CardioMesh.Formats;
using CardioMesh.Server;
using CardioMesh.Spectral.Inputs;

namespace CardioMesh.Cli.Files;

internal sealed class DeriveCommand : ConversionCommand
{
    private readonly Option<string> calibration = new("--speed-calibration")
    {
        Description = "Derive speed from cadence by a line through these timed walks.",
        HelpName = "CADENCE:KMH,...",
    };

    public DeriveCommand()
        : base(
            "derive",
            "Replace raw axes by hip acceleration and cadence, and add speed.",
            example: "derive raw.csv --out walk.csv",
            whatFileIs: "A file with acc_x, acc_y and acc_z, or cadence.") => Options.Insert(1, calibration);

    protected override Func<FileContents, FileContents> Change(ParseResult parsed)
    {
        var walks = MngOptionSet.Instance
            .Parse(option => option.Flags[0] == calibration.Name ? parsed.GetValue(calibration) : null)
            .SpeedCalibration;
        return file => file with { Signals = DerivedChannels.InPlaceOfAxes(file.Signals, walks, Settings.Limits) };
    }
}
